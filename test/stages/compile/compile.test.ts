import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Compilation, compilerFactory, prepareCompile } from '../../../dist/stages/compile';
import { findAmbient } from '../../../dist/stages/compile/ambient';
import { NativeCommandLine } from '../../../dist/stages/compile/native-cli';
import { chooseCompiler } from '../../../dist/stages/project/compiler-choice';
import { COMPILERS, REPO, project } from '../../support/project';

/** What the stage needs to know of a project with one entry. */
function described(lib, entry, compiler, compilerOptions = {}) {
  const tsconfig = { compilerOptions: { lib: ['es5'], types: [], ...compilerOptions }, references: [] };
  const source = lib.path(entry);
  return {
    project: { root: lib.root, pkg: {}, options: {}, tsconfig, compiler: chooseCompiler(compiler, undefined, {}) },
    plan: {
      jobs: [{ entries: [{ source, file: lib.path('dist/index.js') }] }],
      types: [{ source, file: lib.path('dist/index.d.ts') }],
      outDir: lib.path('dist'),
      sourceRoot: lib.path('src'),
      subpaths: {},
    },
  };
}

async function compiled({ project, plan }, use, create?) {
  create ??= await compilerFactory(project.compiler);
  const compilers = [];
  const start = (request) => compilers[compilers.push(create()) - 1].run(request);
  try {
    await use(new Compilation(project, prepareCompile(project, plan, [plan], 2020), 2020, start));
  } finally {
    for (const compiler of compilers) compiler.close();
  }
}

describe.each(COMPILERS)('%s compiler', (compiler) => {
  test('a module can be had with its JSX kept, and files that JavaScript leads to see the whole program', async () => {
    const lib = project({
      'src/index.tsx': `
        import React from './react';
        import './more';
        export type { Options } from './options';
        const enum Size { Large = 3 }
        export const view = <p title={Size.Large as number} />;`,
      'src/react.ts': `export default {};`,
      'src/runtime.d.ts': `declare module 'react/jsx-runtime' { namespace JSX { interface IntrinsicElements { p: any } } }`,
      'src/options.ts': `export interface Options { a: 1 }`,
      'src/more.ts': `export {};\ndeclare module './options' { interface Options { b: 2 } }`,
      'src/unimported.ts': `export interface Lonely { a: 1 }`,
      'src/lonely.ts': `export {};\ndeclare module './unimported' { interface Lonely { b: 2 } }`,
      'src/stray.tsx': `export const stray = <p />;`,
    });
    await compiled(described(lib, 'src/index.tsx', compiler, { jsx: 'react-jsx' }), async (compilation) => {
      const textOf = async (file, options?) => (await compilation.module(lib.path(file), options)).text;
      const kept = await textOf('src/index.tsx', { keepJsx: true });
      expect(kept).toMatch(/<p title=\{3\b/);
      expect(kept).not.toMatch(/React|jsx-runtime/);
      expect(await textOf('src/index.tsx')).toContain('_jsx("p"');
      expect(await textOf('src/stray.tsx', { keepJsx: true })).toContain('<p />');
      expect((await compilation.results()).diagnostics).toEqual([]);
    });
  });

  test('imports of text and bytes have their types, whatever the file', async () => {
    const lib = project({
      'src/index.ts': `
        import text from './a.json' with { type: 'text' };
        import bytes from './b.ts' with { type: 'bytes' };
        export const both = [text, bytes.buffer] as const;
        export const later = import('./c.txt', { with: { type: 'text' } }).then((one) => one.default);`,
      'src/a.json': '{}',
      'src/b.ts': 'export default 1;',
      'src/c.txt': '',
    });
    await compiled(described(lib, 'src/index.ts', compiler, { lib: ['es2015'] }), async (compilation) => {
      const { declarations, files } = await compilation.checked();
      expect(declarations.get(lib.path('src/index.ts')).text).toMatch(/\[string, ArrayBuffer\][^]*Promise<string>/);
      expect(files.filter((file) => !fs.existsSync(file))).toEqual([]);
    });
  });
});

test('by its command line, the native compiler allows .ts imports, rewrites none, and still checks', async () => {
  const lib = project({
    'src/index.ts': `export { wrong } from './other.ts'; export const load = (file: string) => import(file);`,
    'src/other.ts': `export const wrong: number = '';`,
  });
  const check = async (compilation) => {
    expect((await compilation.module(lib.path('src/index.ts'))).text).toMatch(/'\.\/other\.ts'[^]*import\(file\)/);
    const { diagnostics, declarations } = await compilation.results();
    expect(diagnostics.map(({ code }) => code)).toEqual([2322]);
    expect(declarations.get(lib.path('src/other.ts')).text).toContain('wrong: number');
  };
  await compiled(described(lib, 'src/index.ts', 'native', { lib: ['es2015'] }), check, () => new NativeCommandLine());
});

test('JSX in a .ts file, __DEV__ and a name from "define" get their remedies', async () => {
  const lib = project({
    'package.json': { 'tsx-pack': { define: { VERSION: '1' } } },
    'src/index.ts': `export * from './broken'; export * from './names';\nexport const A = () => <div>hi</div>;`,
    'src/broken.ts': `export const tag = '<br />';\nexport const b = ;`,
    'src/names.ts': `export const level = __DEV__ ? VERSION : other;`,
  });
  const message = await lib.fail('build', '--format', 'esm');
  expect(message.match(/Rename it to .*/g)).toEqual(['Rename it to index.tsx.']);
  expect(message.match(/Add declare const \w+/g)).toEqual(['Add declare const __DEV__', 'Add declare const VERSION']);
});

test('a folder that may not be read is passed over', () => {
  const lib = project({ 'src/index.ts': 'export {};', 'src/env.d.ts': 'type A = 1;', 'src/data/x': '' });
  const { readdirSync } = fs;
  // Permissions would not stop root, whom containers run tests as.
  const spy = jest.spyOn(fs, 'readdirSync').mockImplementation((folder, options) => {
    if (folder === lib.path('src/data')) throw Object.assign(new Error('denied'), { code: 'EACCES' });
    return readdirSync(folder, options);
  });
  try {
    const { project, plan } = described(lib, 'src/index.ts', 'native');
    expect(findAmbient(project, plan).files).toEqual([lib.path('src/env.d.ts')]);
    expect(spy).toHaveBeenCalledWith(lib.path('src/data'), expect.anything());
  } finally {
    spy.mockRestore();
  }
});

test("Yarn Plug'n'Play is named as the reason for the classic compiler", () => {
  process.versions.pnp = '3';
  try {
    expect(chooseCompiler(undefined, undefined, {}).reason).toMatch(/Plug'n'Play.*nodeLinker: node-modules/);
    expect(() => chooseCompiler('native', undefined, {})).toThrow(/Plug'n'Play[^]*nodeLinker: node-modules/);
  } finally {
    delete process.versions.pnp;
  }
});

(process.platform === 'win32' ? test.skip : test)(
  'a compiler that ignores its input dies with a killed build',
  async () => {
    const lib = project({ compiler: '#!/bin/sh\necho $$ > pid.new\nmv pid.new pid\nexec sleep 600\n' });
    fs.chmodSync(lib.path('compiler'), 0o755);
    const script = `
    const { NativeServer } = require(${JSON.stringify(`${REPO}/dist/stages/compile/native-rpc`)});
    new NativeServer('./compiler', '.').request('initialize', null);
    console.log('asked');`;
    const build = spawn(process.execPath, ['-e', script], { cwd: lib.root });
    await new Promise((resolve) => build.stdout.once('data', resolve));
    while (!lib.exists('pid')) await setTimeout(20);
    build.kill('SIGKILL');
    const pid = Number(lib.read('pid'));
    const isRunning = () => {
      try {
        // With no init process, as in a container, the dead stay listed.
        return process.platform === 'linux'
          ? !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
          : process.kill(pid, 0);
      } catch {
        return false;
      }
    };
    for (let tries = 0; tries < 1000 && isRunning(); tries++) await setTimeout(20);
    const survived = isRunning();
    if (survived) process.kill(pid, 'SIGKILL');
    expect(survived).toBe(false);
  },
);
