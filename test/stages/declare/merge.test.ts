import { project } from '../../support/project';

// Far quicker than a build for each form. Every result has passed the merge's own comparison with the compiler.
const SCRIPT = `
  const { merge } = require(${JSON.stringify(require.resolve('../../../dist/stages/declare/merge'))});
  const root = process.cwd().replaceAll('\\\\', '/');
  const folder = root + '/.declarations';
  const attempt = (sources) => {
    const files = new Map(Object.entries(sources).map(([name, text]) => [folder + '/' + name + '.d.ts', text]));
    const all = [...files.keys()];
    const roots = all.filter((file) => /(index|other)\\.d\\.ts$/.test(file));
    const reach = (file) => all.filter((one) => one === file || !roots.includes(one));
    const options = { lib: ['es5'], types: [] };
    try {
      const texts = merge({ root, folder, options, files, merged: new Set(all), roots, reach, isOptional: () => false, onRead() {} });
      return Object.fromEntries([...texts].map(([file, text]) => [file.slice(folder.length + 1, -5), text]));
    } catch (error) {
      return error.constructor.name + ': ' + error.message;
    }
  };
  const results = Object.entries(require('./forms.json')).map(([name, sources]) => [name, attempt(sources)]);
  // A fault in the naming, as a later change might bring.
  require(${JSON.stringify(require.resolve('../../../dist/stages/declare/merge/names'))}).chooseNames = () => new Map();
  return { ...Object.fromEntries(results), broken: attempt(require('./forms.json').parameter) };`;

const BASE = `export interface Item { id: number }\nexport declare class Task {}\nexport declare const one: 1;`;
const STORED = `import type { Item as Stored } from './base.js';\n`;

const FORMS = {
  parameter: { base: BASE, index: `${STORED}export declare function save<Item>(item: Item): Stored;` },
  inner: {
    base: BASE,
    index: `${STORED}
      export type Mapped = { [Item in 'a']: Stored };
      export type Inferred<T> = T extends infer Item ? Stored : never;
      export declare namespace Client.deep { interface Item extends Stored {} }`,
  },
  global: {
    base: `export interface Date { mine: true }`,
    index: `export type { Date } from './base.js';\nexport declare const now: typeof Date;`,
  },
  namespace: {
    base: BASE,
    mid: `export type { Task } from './base.js';\nexport declare enum Kind { A }`,
    only: `export interface Lone {}`,
    index: `
      export * as ns from './mid.js';
      export declare const whole: typeof import('./only.js');
      export { /** @deprecated Use one. */ one as stale } from './base.js';`,
  },
  anonymous: {
    a: `export default function (n: 1): 1;\nexport default function (n: 2): 2;`,
    b: `export default abstract class<T> { value: T }`,
    c: `declare namespace N { const deep: 1 }\nexport default N.deep;`,
    index: `export { default as a } from './a.js'; export { default as "b-b" } from './b.js'; export { default } from './c.js';`,
  },
  stars: {
    all: `export * from 'dep';\nexport * as dep from 'dep';\nexport declare const mine: 1;`,
    index: `
      import { type Wrapped, dep } from './all.js';
      export * as all from './all.js';
      export declare const wrapped: [Wrapped, dep.Wrapped];`,
  },
  shared: {
    base: `export interface Register {}\nexport interface Plain { a: 1 }`,
    index: `export type { Register } from './base.js';`,
    other: `export declare const registered: import('./base.js').Register;`,
  },
  twoMeanings: {
    base: BASE,
    index: `import { Item } from './base.js';\ndeclare const Item: 1;\nexport { Item };`,
  },
};

let merged;
beforeAll(async () => {
  const dep = { 'node_modules/dep/package.json': {}, 'node_modules/dep/index.d.ts': 'export interface Wrapped {}' };
  merged = await project({ ...dep, 'forms.json': FORMS }).node(SCRIPT);
});

test('no inner name and no global is captured', () => {
  expect(merged.parameter.index).toContain('save<Item>(item: Item): Item$1;');
  expect(merged.inner.index).toMatch(/'a'\]: Item\$1[^]*\? Item\$1[^]*interface Item extends Item\$1/);
  expect(merged.global.index).toMatch(/interface Date\$1[^]*typeof Date;[^]*export type \{ Date\$1 as Date \}/);
});

test('a module becomes a namespace with the same types, values and comments', () => {
  expect(merged.namespace.index).toMatch(
    /namespace ns \{\s+(const _: never;\s+)?export \{ Kind \};\s+export type \{ Task \};/,
  );
  expect(merged.namespace.index).toContain('whole: typeof _module;');
  expect(merged.namespace.index).toMatch(/@deprecated Use one\. \*\/\s+one as stale/);
});

test('default exports without a name get one', () => {
  expect(merged.anonymous.index).toContain('export { _default as a, _default$1 as "b-b", _default$2 as default };');
});

test("a namespace cannot hold a package's star, so that module keeps a file", () => {
  expect(Object.keys(merged.stars)).toEqual(['index', 'all']);
  expect(merged.stars.index).toContain('wrapped: [Wrapped, Wrapped];');
  expect(merged.stars.all).toMatch(/export \* from "dep";\nexport \* as dep from "dep";/);
});

test('an interface that consumers add to exists once, and what nothing needs is left out', () => {
  expect(merged.shared['shared-1']).toBe('interface Register {}\nexport { Register };\n');
});

test('what would change its meaning is refused, whether or not the merge saw it coming', () => {
  expect(merged.twoMeanings).toBe('CannotMerge: "Item" is exported as both an import and a declaration');
  expect(merged.broken).toBe('CannotMerge: "Stored" would change its meaning');
});
