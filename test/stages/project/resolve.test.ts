import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import { resolveImport } from '../../../dist/stages/project/resolve';
import { COMPILERS, REPO, exec, project } from '../../support/project';

const ROOT = path.resolve('/p');
const posix = (file) => file?.replaceAll(path.sep, '/');
const isDeclaration = (file) => /\.d\.[cm]?ts$/.test(file);

const EXTENSIONS = ['.ts', '.tsx', '.d.ts', '.js', '.jsx', '.mts', '.mjs', '.d.mts', '.cts', '.cjs', '.json'];
const STEMS = [
  'src/a',
  'src/a.web',
  'src/a/index',
  'src/a/index.web',
  'src/a.js/index',
  'gen/a',
  'gen/a/index',
  'src/b',
];
const FILES = STEMS.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
const RELATIVE = [
  './a',
  './a/',
  './a/index',
  './a.web',
  ...['js', 'jsx', 'ts', 'tsx', 'mjs', 'cjs', 'json'].map((one) => `./a.${one}`),
];
const BARE = ['@/a', '@/a.js', '@/a/', 'exact', 'a', 'src/a', '#a', '#any/a'];
const IMPORTS = {
  '#a': { mine: './gen/a.js', import: './src/a.js', default: './src/b.js' },
  '#any/*': { mine: './gen/*.mjs', default: './src/*.js' },
};

const layout = (root) =>
  fc.record({
    files: fc.subarray(FILES, { maxLength: 14 }),
    options: fc.record(
      {
        moduleResolution: fc.constantFrom('bundler', 'bundler', 'node10'),
        moduleSuffixes: fc.constantFrom(['.web', ''], ['', '.web'], ['.web']),
        rootDirs: fc.constantFrom(
          ...[
            ['src', 'gen'],
            ['gen', '.', 'src'],
          ].map((all) => all.map((one) => path.join(root, one))),
        ),
        baseUrl: fc.constantFrom(root, `${root}/src`),
        paths: fc.constantFrom(
          { '@/*': [`${root}/gen/*`, `${root}/src/*`], exact: [`${root}/src/a.js`] },
          { '*': [`${root}/gen/*`], '@/*': [`${root}/src/*`], '@/a*': [`${root}/gen/a*`] },
        ),
        customConditions: fc.constant(['mine']),
      },
      { requiredKeys: ['moduleResolution'] },
    ),
  });

const projectOf = (root, compilerOptions) => ({
  root,
  pkg: { imports: IMPORTS },
  options: {},
  tsconfig: { compilerOptions: { allowJs: true, ...compilerOptions } },
  compiler: { name: 'classic', version: ts.version },
});

test('an import means the file that TypeScript checks', () => {
  let compared = 0;
  const agrees = ({ files, options }) => {
    const present = new Set([...files, 'package.json'].map((file) => posix(path.join(ROOT, file))));
    const exists = (file) => present.has(posix(file));
    const host = { fileExists: exists, readFile: () => JSON.stringify({ imports: IMPORTS }) };
    const { options: parsed } = ts.convertCompilerOptionsFromJson(
      { ...options, allowJs: true, resolveJsonModule: true },
      ROOT,
    );
    const importer = path.join(ROOT, 'src/index.ts');
    for (const specifier of [...RELATIVE, ...BARE]) {
      const theirs = ts.resolveModuleName(specifier, importer, { ...parsed, pathsBasePath: ROOT }, host).resolvedModule;
      if (!theirs) continue;
      compared++;
      const ours = (types) => posix(resolveImport(projectOf(ROOT, options), specifier, importer, { types, exists }));
      const checked = theirs.resolvedFileName;
      expect([specifier, ours(true)]).toEqual([specifier, checked]);
      const beside = checked.replace(/\.d\.([cm]?)ts$/, '.$1js');
      const isOnlyCode = exists(beside) && !options.moduleSuffixes && !/x$|^exact/.test(specifier);
      if (!isDeclaration(checked) || isOnlyCode) expect([specifier, ours(false)]).toEqual([specifier, beside]);
    }
  };
  fc.assert(fc.property(layout(ROOT), agrees), { seed: 1, numRuns: Number(process.env.LAYOUTS ?? 400) });
  expect(compared).toBeGreaterThan(2000);
});

test('among JavaScript that the compiler does not check, an import means what it means to require', async () => {
  const names = ['a.js', 'a.json', 'a.cjs', 'a.js.js', 'a/index.js', 'a/index.json', 'a/main.js', 'a/package.json'];
  const specifiers = ['./a', './a/', './a.js', './a.json', './a/index', './a/.', './a.cjs'];
  const layouts = fc.sample(fc.subarray(names), { seed: 1, numRuns: 80 });
  const lib = project(
    Object.fromEntries(layouts.flatMap((files, at) => files.map((file) => [`${at}/${file}`, { main: 'main' }]))),
  );
  const answers = await lib.node(`
    return Array.from({ length: ${layouts.length} }, (_, at) => ${JSON.stringify(specifiers)}.map((specifier) => {
      try { return require('module').createRequire(require('path').resolve(at + '/x.js')).resolve(specifier); } catch { return null; }
    }));`);
  expect(answers.flat().filter(Boolean).length).toBeGreaterThan(200);
  layouts.forEach((files, at) => {
    // Bundlers complete `./a` to `a.cjs`, which Node does not.
    const asked = specifiers.filter((one, index) => answers[at][index] && !(one === './a' && files.includes('a.cjs')));
    const ours = asked.map((one) =>
      resolveImport(projectOf(lib.root, { allowJs: false }), one, lib.path(`${at}/x.js`)),
    );
    expect([files, ours]).toEqual([files, asked.map((one) => answers[at][specifiers.indexOf(one)])]);
  });
});

describe('a project that uses every setting', () => {
  const modules = ['where', 'where.web', 'locales/index', 'folder/entry', 'folder/index', 'mine', 'other'];
  const specifiers = ['./where', './version', './locales', './folder', '#pick', '@/where'];
  const files = {
    ...Object.fromEntries(
      [...modules.map((name) => `src/${name}.ts`), 'generated/version.ts'].map((file) => [
        file,
        `export default '${file}' as const;`,
      ]),
    ),
    'src/locales.json': 'json'.split(),
    'src/folder/package.json': { main: 'entry.js' },
    'src/index.ts': specifiers.map((one, at) => `export { default as m${at} } from '${one}';`).join('\n'),
    'package.json': { imports: { '#pick': { mine: './src/mine.ts', default: './src/other.ts' } } },
    'tsconfig.json': {
      compilerOptions: {
        ...{ module: 'preserve', types: [], lib: ['es5'], noEmit: true, paths: { '@/*': ['./src/*'] } },
        ...{ moduleSuffixes: ['.web', ''], rootDirs: ['src', 'generated'], customConditions: ['mine'] },
      },
      files: ['src/index.ts'],
    },
  };
  let traced;
  beforeAll(async () => {
    const lib = project(files);
    const tsc = path.join(REPO, 'node_modules/typescript/lib/tsc.js');
    const { stdout } = await exec(process.execPath, [tsc, '--traceResolution', '--listFilesOnly'], { cwd: lib.root });
    const found = new Map(
      [...stdout.matchAll(/Module name '(.*)' was successfully resolved to '[^']*\/lib\/([^']*)'/g)].map((one) =>
        one.slice(1),
      ),
    );
    traced = specifiers.map((one) => found.get(one));
    expect(traced).not.toContain(undefined);
  });

  test.each(COMPILERS)('the %s build holds and declares the files that tsc traces', async (compiler) => {
    const lib = project(files);
    expect((await lib.build('--compiler', compiler, '--format', 'esm')).stderr).toBe('');
    expect(await lib.node(`return Object.values(await import('./dist/lib.esm.js'))`)).toEqual(traced);
    const declared = Object.entries(lib.contents()).flatMap(
      ([file, text]) => (file.endsWith('.d.ts') && text.match(/(src|generated)\/[\w./]+\.ts/g)) || [],
    );
    expect(new Set(declared)).toEqual(new Set(traced));
  });

  test('tests get the same files', async () => {
    const check = `import * as lib from './index';\ntest('files', () => expect({ ...lib }).toEqual(${JSON.stringify(Object.fromEntries(traced.map((file, at) => [`m${at}`, file])))}));`;
    const { code, output } = await project({ ...files, 'src/index.test.js': check }).run(['test', '--env', 'node']);
    expect({ code, output }).toMatchObject({ code: 0 });
  });

  test('a file that would now be preferred is a change to the cache', async () => {
    const lib = project({
      'tsconfig.json': { compilerOptions: { moduleSuffixes: ['.web', ''], rootDirs: ['src', 'first', 'second'] } },
      'src/index.js': `export { default } from './a';`,
      'second/a.js': `export default 'second';`,
    });
    await lib.build('--format', 'esm');
    await lib.write({ 'first/a.web.js': `export default 'first';` }).build('--format', 'esm');
    expect(await lib.node(`return (await import('./dist/lib.esm.js')).default`)).toBe('first');
  });
});

test('an inlined workspace package is bundled from the sources that customConditions has the compiler check', async () => {
  const lib = project({
    'tsconfig.json': { compilerOptions: { module: 'preserve', customConditions: ['@acme/source'], types: [] } },
    'src/index.ts': `import { from } from 'sibling';\nexport const where: 'source' = from;`,
    '../sibling/package.json': { exports: { '@acme/source': './src/index.ts', default: './dist/index.js' } },
    '../sibling/src/index.ts': `export const from = 'source' as const;`,
    '../sibling/dist/index.js': `export const from = 'stale';`,
    'node_modules/.keep': '',
  });
  fs.symlinkSync(lib.path('../sibling'), lib.path('node_modules/sibling'), 'junction');
  await lib.build('--format', 'esm', '--inline', 'sibling');
  expect(await lib.node(`return (await import('./dist/lib.esm.js')).where`)).toBe('source');
});

test("under Node's rules, the compiler finds the source of an output that imports names", async () => {
  const lib = project({
    'tsconfig.json': { compilerOptions: { module: 'nodenext', strict: true, types: [] } },
    'package.json': {
      type: 'module',
      exports: './dist/index.js',
      imports: { '#place': { node: './dist/server.js', default: './dist/page.js' }, '#plain': './src/plain.js' },
    },
    'src/index.ts': `export { place } from '#place';\nexport { plain } from '#plain';`,
    'src/server.ts': `export const place: string = 'server';`,
    'src/page.ts': `export const place: string = 'page';`,
    'src/plain.js': `export const plain = 1;`,
    'src/plain.d.ts': `export declare const plain: number;`,
  });
  expect((await lib.build()).stderr).toBe('');
  expect(await lib.node(`return { ...(await import('lib')) }`)).toEqual({ place: 'server', plain: 1 });
});
