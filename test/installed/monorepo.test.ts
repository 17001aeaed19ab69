import fs from 'node:fs';
import path from 'node:path';
import { REPO, project } from '../support/project';
import { PATIENCE, addTsxPack, attempt, sh } from './support';

jest.setTimeout(PATIENCE);

/** The recipe's own files: each code block under a line that is a file's name. */
function recipe() {
  const page = fs.readFileSync(path.join(REPO, 'docs/monorepos.md'), 'utf8');
  return Object.fromEntries(
    [...page.matchAll(/^`([\w./-]+)`\n\n```\w+\n(.*?)^```/gms)].map(([, file, text]) => [file, text]),
  );
}

const core = (unit) => `export interface Length { value: number; unit: string }
  export const length = (value: number): Length => ({ value, unit: '${unit}' });`;
const ui = (gap) => `import { length, type Length } from '@acme/core';
  export const show = ({ value, unit }: Length = length(2)): string => value + '${gap}' + unit;`;

describe.each([
  ['7.1.2', 'native'],
  ['5.9.3', 'classic'],
])('a pnpm workspace with TypeScript %s at its root', (typescript, compiler) => {
  let repo;
  const dists = () => ({ core: repo.contents('packages/core/dist'), ui: repo.contents('packages/ui/dist') });
  const shown = () => repo.node(`return (await import('./packages/ui/dist/index.js')).show();`);

  /** Builds, and gives what the cache did for each package, in the order in which they started. */
  async function turbo() {
    const { output } = await sh(repo.root, 'turbo', 'run', 'build', '--cache=local:rw', '--log-order=stream');
    const cache = [...output.matchAll(/^@acme\/(\w+):build: cache (hit|miss)/gm)].map(
      ([, name, use]) => `${name} ${use}`,
    );
    return { output, cache };
  }

  beforeAll(async () => {
    const files = recipe();
    const root = JSON.parse(files['package.json']);
    const manifest = JSON.parse(files['packages/ui/package.json']);
    const tsconfig = JSON.parse(files['packages/ui/tsconfig.json']);
    repo = project({
      ...files,
      'package.json': { ...root, devDependencies: { typescript } },
      'packages/core/package.json': { ...manifest, name: '@acme/core', dependencies: undefined },
      'packages/core/tsconfig.json': { ...tsconfig, references: undefined },
      'packages/core/src/index.ts': core('px'),
      'packages/ui/src/index.ts': ui(''),
    });
    await sh(repo.root, 'git', 'init');
    await addTsxPack(repo, 'pnpm', undefined, '--workspace-root');
  });

  test('is built in dependency order, by that TypeScript', async () => {
    const { output, cache } = await turbo();
    expect(cache).toEqual(['core miss', 'ui miss']);
    expect(output.split('\n').filter((line) => line.includes(compiler) && line.includes(typescript))).toHaveLength(2);
    expect(await shown()).toBe('2px');
    expect(repo.read('packages/ui/dist/index.js')).toMatch(/from ['"]@acme\/core['"]/);
    expect(repo.read('packages/ui/dist/index.d.ts')).toMatch(/from ['"]@acme\/core['"]/);
  });

  test('is restored from the cache, byte for byte, with no path of this machine', async () => {
    const built = dists();
    for (const name of ['core', 'ui']) repo.remove(`packages/${name}/dist`);
    expect((await turbo()).cache).toEqual(['core hit', 'ui hit']);
    expect(dists()).toEqual(built);
    expect(JSON.stringify(built)).not.toContain(path.basename(path.dirname(repo.root)));
  });

  test('builds again only what a change reaches, over restored files too', async () => {
    repo.write({ 'packages/ui/src/index.ts': ui(' ') });
    expect((await turbo()).cache).toEqual(['core hit', 'ui miss']);
    repo.write({ 'packages/core/src/index.ts': core('em') });
    expect((await turbo()).cache).toEqual(['core miss', 'ui miss']);
    expect(await shown()).toBe('2 em');
    repo.write({ 'tsconfig.base.json': repo.read('tsconfig.base.json').replace('es2022', 'es2021') });
    expect((await turbo()).cache).toEqual(['core miss', 'ui miss']);
  });

  test('checks types across packages', async () => {
    repo.write({ 'packages/core/src/index.ts': core('em').replaceAll('value: number', 'value: string') });
    const { code, output } = await attempt(repo.root, 'turbo', 'run', 'build', '--cache=local:rw');
    expect(code).not.toBe(0);
    expect(output).toMatch(/@acme\/ui:build: src\/index\.ts:2:\d+ - error TS2345/);
  });
});
