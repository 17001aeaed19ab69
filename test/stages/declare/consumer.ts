import fs from 'node:fs';
import path from 'node:path';
import { REPO, exec, project } from '../../support/project';

const native = `node_modules/@typescript/typescript-${process.platform}-${process.arch}/lib/tsc`;
const TSC = { native: [path.join(REPO, native)], classic: [process.execPath, require.resolve('typescript/bin/tsc')] };

/** Types for tests of types. `is<A, B>(true)` compiles only if they are the same, so `any` passes for nothing else. */
export const IS = `declare function is<A, B>(same: (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false): void;\n`;

/** A project that has each library's package.json and `dist` installed, and nothing of its sources. */
export function consumerOf(libraries, files) {
  const consumer = project({ 'package.json': { name: 'consumer' }, ...files }, { folder: 'consumer' });
  for (const library of libraries) {
    const folder = consumer.path(`node_modules/${JSON.parse(library.read('package.json')).name}`);
    for (const file of ['package.json', 'dist'])
      fs.cpSync(library.path(file), path.join(folder, file), { recursive: true });
  }
  return consumer;
}

/** What `tsc` has to say about some files, and about the declarations that they use. */
export async function typeErrors(consumer, files, { resolution = 'node16', compiler = 'native' } = {}) {
  const module = { node16: 'node16', bundler: 'esnext', node10: 'commonjs' }[resolution];
  const compilerOptions = { module, moduleResolution: resolution, target: 'es2020', lib: ['es2020'], types: [] };
  const config = `tsconfig.${Math.random().toString(36).slice(2)}.json`;
  consumer.write({
    [config]: { compilerOptions: { ...compilerOptions, strict: true, noEmit: true, skipDefaultLibCheck: true }, files },
  });
  const [command, ...args] = TSC[compiler];
  const { output, code } = await exec(command, [...args, '-p', config], { cwd: consumer.root });
  return code === 0 ? output : output || `tsc ended with ${code}`;
}

export function declarationsIn(library, folder = 'dist') {
  return library.list(folder).filter((file) => /\.d\.[cm]?ts$/.test(file));
}

/** An `exports` value with both formats and their types. */
export function dual(stem) {
  return {
    import: { types: `./dist/${stem}.d.mts`, default: `./dist/${stem}.mjs` },
    require: { types: `./dist/${stem}.d.cts`, default: `./dist/${stem}.cjs` },
  };
}

/** A small dependency, to be written into a project. */
export const DEPENDENCY = {
  'node_modules/dep/package.json': { name: 'dep', version: '1.0.0' },
  'node_modules/dep/index.js': 'exports.plugins = {};',
  'node_modules/dep/index.d.ts':
    'export interface Plugins {}\nexport declare const plugins: Plugins;\nexport interface Wrapped<T> { value: T }',
  'node_modules/untyped/package.json': { name: 'untyped', version: '1.0.0' },
  'node_modules/untyped/index.js': 'exports.make = () => ({ made: true });',
};
