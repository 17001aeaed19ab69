// The packages that generated programs import, as files by their paths below `node_modules`.

const manifest = (name, fields) => JSON.stringify({ name, version: '1.0.0', ...fields });

/** Consumers have these too: one in CommonJS, and one that is only an ES module. */
const DEPENDENCIES = {
  'dep/package.json': manifest('dep'),
  'dep/index.js': 'exports.make = () => ({}); exports.Tool = class {};',
  'dep/index.d.ts': `
    export interface Item { tag: 'dep.Item' }
    export interface Plugins { tag: 'dep.Plugins' }
    export declare class Tool { private secret; tag: 'dep.Tool' }
    export declare const make: () => Item;`,
  'starred/package.json': manifest('starred'),
  'starred/index.js': 'exports.fromStar = 1;',
  'starred/index.d.ts': `export declare const fromStar: 'starred.value'; export interface FromStar { tag: 'starred.type' }`,
  'modern/package.json': manifest('modern', { type: 'module', exports: './index.js' }),
  'modern/index.js': 'export const shape = {};',
  'modern/index.d.ts': `export interface Options { tag: 'modern.Options' } export declare const shape: Options;`,
};

/** This one is inlined, so the consumers of our build do not have it. */
const INLINED = {
  'helper/package.json': manifest('helper', {
    type: 'module',
    exports: { types: './types/main.d.ts', default: './main.js' },
  }),
  'helper/main.js': 'export const help = () => ({}); export class Base {}',
  'helper/types/main.d.ts': `
    import type { Item } from 'dep';
    import type { Shape } from './inner.js';
    export { Base } from './inner.js';
    export interface Options { tag: 'helper.Options'; shape: Shape; item: Item }
    export declare function help(): Options;`,
  'helper/types/inner.d.ts': `
    export interface Shape { tag: 'helper.Shape' }
    export declare class Base { protected secret: 1; tag: 'helper.Base' }`,
};

/** What each package offers, with the meanings of each name. */
const OFFERS = {
  dep: { Item: 'type shape', Tool: 'type value class', make: 'value' },
  modern: { Options: 'type shape', shape: 'value' },
  helper: { Options: 'type shape', Base: 'type value class', help: 'value' },
};

module.exports = { DEPENDENCIES, INLINED, OFFERS };
