// `check` is held to what really happens: npm packs and installs each package, and Node, tsc and esbuild then use it.
import fs from 'node:fs';
import path from 'node:path';
import { Fixture, REPO, exec, project } from '../support/project';
import { mockRegistry } from '../support/registry';
import { BREAKING, HARMLESS, PLAIN, PUBLISHED, TYPED } from './breakages';
import { PATIENCE } from './support';

const TSC = path.join(REPO, `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`);
const ESBUILD = path.join(REPO, 'node_modules/.bin/esbuild');
/** What each sound package exports, by specifier. */
const API = new Map([
  [TYPED, { lib: 'area', 'lib/extra': 'extra' }],
  [PLAIN, { lib: 'run' }],
]);

const changes = [...BREAKING, ...HARMLESS];
let registry, shelf;

function npm(cwd, ...args) {
  const env = {
    npm_config_registry: registry.url,
    npm_config_cache: shelf.path('cache'),
    npm_config_update_notifier: 'false',
  };
  return exec('npm', [...args, '--no-audit', '--no-fund'], { cwd, env });
}

beforeAll(async () => {
  const published = Object.entries(PUBLISHED).map(([name, files]) => [
    name,
    project({ ...files, 'package.json': { name, ...files['package.json'] } }),
  ]);
  registry = await mockRegistry(published.map(([, fixture]) => fixture));
  shelf = project();
  const checkouts = new Map([TYPED, PLAIN].map((files) => [files, project(files)]));
  for (const checkout of checkouts.values()) {
    for (const [name, { root }] of published)
      fs.cpSync(root, checkout.path(`node_modules/${name}`), { recursive: true });
  }
  await checkouts.get(TYPED).build('--no-cache');
  checkouts.get(TYPED).remove('src');
  fs.chmodSync(checkouts.get(PLAIN).path('lib/cli.js'), 0o755);
  changes.forEach(([, sound, change], at) => {
    const lib = new Fixture(shelf.path(`${at}/lib`));
    fs.cpSync(checkouts.get(sound).root, lib.root, { recursive: true });
    // Each has a version of its own, so that one npm can pack them all.
    lib.write({ 'package.json': { ...JSON.parse(lib.read('package.json')), version: `1.0.${at}` } });
    change(lib);
  });
  expect(await npm(shelf.root, 'pack', '--ignore-scripts', ...changes.map((_, at) => `./${at}/lib`))).toMatchObject({
    code: 0,
  });
}, PATIENCE);

afterAll(() => registry.close());

/** The first step at which a consumer of the tarball fails, with its output. The steps are the same for every change. */
async function consume(sound, at) {
  const api = Object.entries(API.get(sound));
  const calls = api.map(
    ([from, name]) => `await require('${from}').${name}(); await (await import('${from}')).${name}();`,
  );
  const imports = api.map(([from, name]) => `import { ${name} } from '${from}'; ${name}();`);
  const files = imports.flatMap((text, n) => ['mts', 'cts'].map((ending) => [`use${n}.${ending}`, text]));
  const app = project({
    ...Object.fromEntries(files),
    // npm asks before it runs a dependency's scripts.
    'package.json': { name: 'app', allowScripts: { [`file:${shelf.path(`lib-1.0.${at}.tgz`)}`]: true } },
    'use.cjs': `(async () => { ${calls.join('\n')} })();`,
    'page.js': `${imports[0]} import 'lib/style.css';`,
  });
  const run = (command, args, env) => () => exec(command, args, { cwd: app.root, env });
  const typeCheck = ([file]) => run(TSC, ['--noEmit', '--strict', '--module', 'nodenext', '--lib', 'es2022', file]);
  const steps = [
    () => npm(app.root, 'install', shelf.path(`lib-1.0.${at}.tgz`)),
    ...['development', 'production'].map((NODE_ENV) => run(process.execPath, ['use.cjs'], { NODE_ENV })),
    ...(sound === TYPED
      ? files.map(typeCheck)
      : [
          run('sh', ['-c', 'node_modules/.bin/greet']),
          run(ESBUILD, ['page.js', '--bundle', '--outdir=out', '--external:node:*', '--loader:.svg=file']),
        ]),
  ];
  for (const step of steps) {
    const { code, output } = await step();
    if (code !== 0) return output;
  }
  return undefined;
}

test.each(changes.map(([name, sound, , finding], at) => ({ name, sound, finding, at })))(
  '$name',
  async ({ sound, finding, at }) => {
    const lib = new Fixture(shelf.path(`${at}/lib`));
    const [failure, checked] = await Promise.all([
      consume(sound, at),
      lib.run(['check', '--strict', '--no-build', '--json']),
    ]);
    const tags =
      JSON.parse(checked.stdout).findings?.map(({ kind, subject }) => `${kind}:${subject}`) ?? checked.stdout;
    expect({ failure, tags, code: checked.code }).toEqual(
      finding
        ? { failure: expect.any(String), tags: [expect.stringMatching(finding)], code: 1 }
        : { failure: undefined, tags: [], code: 0 },
    );
  },
  PATIENCE,
);
