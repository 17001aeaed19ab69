import { COMPILERS, project } from '../../support/project';
import { DEPENDENCY, IS, consumerOf, declarationsIn, dual, typeErrors } from './consumer';

const FILES = {
  ...DEPENDENCY,
  'package.json': {
    exports: { '.': dual('index'), './extra': dual('more/extra') },
    imports: { '#shapes/*': './src/shapes/*.ts' },
    dependencies: { dep: '1', untyped: '1' },
    'tsx-pack': { splitEnv: false, entries: { './extra': 'src/plugin.ts' } },
  },
  'tsconfig.json': { compilerOptions: { strict: true, lib: ['es2020'], paths: { '@/*': ['./src/*'] } } },
  'src/index.ts': `
    import './effects';
    import { start } from './hidden';
    import { circle } from '#shapes/circle';
    import type { Written } from './written';
    import data from './data.json';
    import look from './look.fancy';
    import { make } from 'untyped';
    export * from '@/registry';
    export * as shapes from './shapes';
    export { Store } from './store.ts';
    export type { Secret } from './store.js';
    export { version } from '../package.json';
    export { outside } from '../shared/outside';
    export { data, look };
    /** Is inferred, so its declaration has an import type. */
    export const unit = circle(start());
    export const made = make();
    export const written = (value: Written): Written['kind'] => value.kind;
    export const config = (): LibConfig => ({ level: __DEV__ ? 1 : 2 });
    export const text = "import('@/registry')" as const;
    export type Quoted<T extends string> = \`from '@/x' \${T} \${import('@/registry').Key}\`;
    export default { process(): void {} };`,
  'src/plugin.ts': `
    import { Store } from 'lib';
    declare global { interface Array<T> { last(): T } }
    declare module './registry' { interface Registry { extra: 3 } }
    export const open = (store: Store): Store => store;`,
  'src/registry.ts': `
    /** Holds every key. */
    export interface Registry { base: 1 }
    export interface Entry<T> { value: T }
    export type Key = keyof Registry;`,
  'src/store.ts': `
    interface Registry { unrelated: true }
    export class Store { private state = 0; registry?: Registry }
    export class Secret { hidden = 1 }`,
  'src/shapes/index.ts': `export * from './circle';`,
  'src/shapes/circle.ts': `
    export interface Circle<T = number> { radius: T }
    export const Circle = 'circle';
    export const circle = (radius: number): Circle => ({ radius });`,
  'src/effects.ts': `
    import 'dep';
    interface Local { deep: 2 }
    declare module '@/registry' {
      interface Registry {
        /** Added later. */
        added: Entry<Local>;
      }
      interface Brand { brand: 1 }
    }
    declare module 'dep' { interface Plugins { lib: true } }`,
  'src/hidden.ts': `import './deep'; export const start = () => 1;`,
  'src/deep.ts': `export {}; declare global { var deepGlobal: 'deep'; var __BUILD__: 'kept' }`,
  'src/unimported.ts': `export {};\ndeclare global { interface Unimported { here: true } }`,
  'src/written.d.ts': `
    /// <reference path="../typings/referenced.d.ts" />
    import type { Key } from '@/registry'
    import Old = require('./old')
    export interface Written {
      kind: 'written'
      key: Key
      old: Old
      referenced: Referenced
    }`,
  'src/old.d.ts': `declare class Old { old: true }\nexport = Old;`,
  'src/env.d.ts': `
    declare const __DEV__: boolean
    declare const process: { env: {} }
    declare module '*.fancy' { const look: FancyLook; export default look }
    declare module '*.css'
    interface FancyLook { fancy: true }
    /** How the library is set up. */
    interface LibConfig { level: Level }
    type Level = 1 | 2
    interface Unused { nobody: true }`,
  'src/more-env.d.ts': `export {}; declare global { var __VERSION__: string; interface ImportMeta { env: {} } }`,
  'typings/referenced.d.ts': `interface Referenced { referenced: true }`,
  'typings/untyped.d.ts': `declare module 'untyped' { export interface Made { made: true } export function make(): Made }`,
  'src/data.json': { name: 'x', 'odd-key': [1, 'a'], rows: [{ a: 1 }, { b: null }] },
  'src/look.fancy': 'export default { fancy: true };',
  'shared/outside.ts': `export const outside = 'outside';`,
  'src/index.test.ts': `export const broken: number = ''; declare global { var fromTest: 1 }`,
  'src/button.stories.tsx': `export const story = 1;`,
};

const USE = `
  import * as lib from 'lib';
  import type { Registry, Brand, Quoted, Secret } from 'lib';
  import { plugins } from 'dep';
  ${IS}
  is<typeof lib.unit, lib.shapes.Circle<number>>(true);
  is<typeof lib.shapes.Circle, 'circle'>(true);
  is<keyof Registry, 'base' | 'added'>(true);
  is<Registry['added']['value']['deep'], 2>(true);
  is<Brand['brand'], 1>(true);
  is<typeof plugins.lib, true>(true);
  is<typeof deepGlobal | typeof __BUILD__, 'deep' | 'kept'>(true);
  is<Unimported['here'], true>(true);
  type Written = Parameters<typeof lib.written>[0];
  is<[Written['key'], Written['old']['old'], Written['referenced']['referenced']], ['base' | 'added', true, true]>(true);
  is<ReturnType<typeof lib.config>['level'], 1 | 2>(true);
  is<typeof lib.made.made | typeof lib.look.fancy, true>(true);
  is<typeof lib.version | typeof lib.data.name, string>(true);
  is<(typeof lib.data)['odd-key'], (string | number)[]>(true);
  is<(typeof lib.data.rows)[0]['a'], number | undefined>(true);
  is<typeof lib.outside, 'outside'>(true);
  is<typeof lib.text, "import('@/registry')">(true);
  is<Quoted<'a'>, "from '@/x' a base" | "from '@/x' a added">(true);
  is<Secret['hidden'], number>(true);
  lib.default.process();
  // @ts-expect-error only its type is exported
  new lib.Secret();
  // @ts-expect-error the other entry adds it
  [1].last();
  // Each would clash with the library's own, had that been shipped.
  declare global { const __DEV__: 1; const __VERSION__: 1; const process: 1; const fromTest: 1; type Unused = 1 }
  // @ts-expect-error no pattern declares it
  import css from './a.css';
`;

const USE_BOTH = `
  import { Store, type Registry } from 'lib';
  import { open } from 'lib/extra';
  ${IS}
  const last: number = [1].last();
  const store: Store = open(new Store());
  is<Registry['extra'], 3>(true);
`;

describe.each(
  COMPILERS.flatMap((compiler) => [
    [compiler, 'a tree'],
    [compiler, 'rolled up'],
  ]),
)('%s compiler, %s', (compiler, mode) => {
  test('consumers get all of the public types, and nothing private', async () => {
    const lib = project(FILES);
    await lib.build('--compiler', compiler, ...(mode === 'rolled up' ? ['--rollupTypes'] : []));
    const consumer = consumerOf([lib], { ...DEPENDENCY, 'use.mts': USE, 'use.cts': USE, 'both.mts': USE_BOTH });
    expect(await typeErrors(consumer, ['use.mts'], { compiler })).toBe('');
    expect(await typeErrors(consumer, ['use.cts'])).toBe('');
    expect(await typeErrors(consumer, ['both.mts'], { resolution: 'bundler' })).toBe('');

    const files = declarationsIn(lib);
    expect(files.filter((file) => /test|stories|hidden|more-env/.test(file))).toEqual([]);
    const text = files.map((file) => lib.read(`dist/${file}`)).join('\n');
    for (const comment of ['Holds every key.', 'Added later.', 'How the library is set up.', 'Is inferred'])
      expect(text).toContain(comment);
    expect(text).not.toMatch(/tsx-pack[:-]|__DEV__|__augmented|\*\.css/);
  });
});
