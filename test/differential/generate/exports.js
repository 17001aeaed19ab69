const path = require('node:path');

const read = (reference) => reference;
const call = (reference) => `${reference}()`;
const make = (reference) => `new ${reference}().describe()`;
const member = (name) => (reference) => `${reference}.${name}`;
const DESCRIBE = `describe() { return this.constructor.name; }`;

/** Each form of export: its text, and how to use each name that it gives. The consumer calls the `run` functions. */
const IN_MODULES = {
  'export const': [`export const @@value = { n: 1, list: ['a'] };`, { '@@value': read }],
  'export of a literal': [`export const @@text = 'text', @@zero = -0;`, { '@@text': read, '@@zero': read }],
  'export var': [`export var @@late; @@late = 'assigned';`, { '@@late': read }],
  'live binding': [
    `export let @@count = 0; export function @@runBump() { return [@@count++, ++@@count, (@@count += 2)]; }`,
    { '@@count': read, '@@runBump': call },
  ],
  'live binding, destructured into': [
    `export let @@now = 0; export const @@runStep = () => { [@@now] = [@@now + 1]; ({ a: @@now } = { a: @@now * 2 }); };`,
    { '@@now': read, '@@runStep': call },
  ],
  'export function': [`export function @@run() { return trace('called'); }`, { '@@run': call }, { isHoisted: true }],
  'export async function': [
    `export async function @@runAsync() { return trace(await 1); }`,
    { '@@runAsync': (f) => `typeof ${f}` },
  ],
  'export generator': [`export function* @@runSteps() { yield 1; yield 2; }`, { '@@runSteps': (f) => `[...${f}()]` }],
  'export class': [`export class @@Thing { static made = 0; n = ++@@Thing.made; ${DESCRIBE} }`, { '@@Thing': make }],
  'export of a pattern': [
    `export const { a: @@first, b: [@@second = 2] = [], ...@@rest } = { a: 1, c: 3 } as any;`,
    { '@@first': read, '@@second': read, '@@rest': read },
  ],
  'export list': [
    `class Box { ${DESCRIBE} } const $n = 5; export { Box as @@Box, $n as @@five, $n as @@again };`,
    { '@@Box': make, '@@five': read, '@@again': read },
    { once: 'Box' },
  ],
  'export of shared state': [
    `const $list: any[] = []; export function @@runAdd() { return $list.push($list.length); } export { $list as @@list };`,
    { '@@runAdd': call, '@@list': read },
  ],
  'export of a registration': [
    `const $known = new Map(); function $define(name) { $known.set(name, 'found'); return name; } export const @@json = $define('json'); later(() => trace($known.get('json')));`,
    { '@@json': read },
  ],
  'export made by an own function': [
    `function $make() { trace('made'); return {}; } export const @@made = $make();`,
    { '@@made': read },
  ],
  'export made by an own class': [
    `class $Maker { constructor() { trace('made'); } } export const @@made = new $Maker();`,
    { '@@made': read },
  ],
  'export made in place': [`export const @@made = (() => { trace('made'); return 1; })();`, { '@@made': read }],
  'export made by a foreign function': [`export const @@made = trace('made');`, { '@@made': read }],
  'export with a static effect': [
    `export class @@Eager { static ready = trace('static'); }`,
    { '@@Eager': member('ready') },
  ],
  'export with an own static effect': [
    `function $tell() { trace('told'); return 1; } export class @@Eager { static ready = $tell(); }`,
    { '@@Eager': member('ready') },
  ],
  'export under a keyword': [
    `const $kept = 'kept'; export { $kept as delete };`,
    { delete: read },
    { once: 'delete', isUnique: true },
  ],
  'export under a string': [`const $odd = 'odd'; export { $odd as '@@odd-name' };`, { '@@odd-name': read }],
  'export of a function that reads this': [
    `export function @@self(this: any) { return typeof this; }`,
    { '@@self': call },
    { isTyped: true, tags: ['this of an import'] },
  ],
  'default expression': [`let $n = 1; export default $n; $n++;`, { default: read }, { once: 'default' }],
  'default binding': [
    `let $n = 1; export { $n as default }; later(() => $n++);`,
    { default: read },
    { once: 'default' },
  ],
  'default function': [
    `export default function () { return trace('default'); }`,
    { default: call },
    { once: 'default', isHoisted: true },
  ],
  'default class': [`export default class $Main { ${DESCRIBE} }`, { default: make }, { once: 'default' }],
  'export enum': [
    `export enum @@Level { A, B = 1 << 2, C = 'c', D = 'abc'.length }`,
    { '@@Level': read },
    { isTyped: true },
  ],
  'export enum with an effect': [`export enum @@Level { A = trace(3) }`, { '@@Level': read }, { isTyped: true }],
  'export const enum': [
    `export const enum @@Flag { A = 3, B = A * 2 }`,
    { '@@Flag': member('B') },
    { isTyped: true, isErased: true },
  ],
  'export namespace': [
    `export namespace @@Space { export let n = 1; export function up() { return ++n; } export namespace In { export const deep = n; } }`,
    { '@@Space': (space) => `[${space}.up(), ${space}.n, ${space}.In.deep]` },
    { isTyped: true },
  ],
  'export namespace with an effect': [
    `export namespace @@Space { trace('inside'); export const n = 1; }`,
    { '@@Space': read },
    { isTyped: true },
  ],
  'export of merged declarations': [
    `export function @@both() { return 1; } export namespace @@both { export const extra = 2; }`,
    { '@@both': (both) => `[${both}(), ${both}.extra]` },
    { isTyped: true },
  ],
  'export type': [
    `export interface @@Shape { n: number }`,
    { '@@Shape': (shape) => `({ n: 1 } as ${shape})` },
    { isTyped: true, isErased: true },
  ],
};

const IN_COMMONJS = {
  'exports.name': [`exports.@@value = { n: 1 };`, { '@@value': read }],
  'module.exports.name': [`module.exports.@@run = function () { return trace('called'); };`, { '@@run': call }],
  'exports getter': [
    `var $box = { n: 4 }; Object.defineProperty(exports, '@@got', { enumerable: true, get: function () { return $box.n; } });`,
    { '@@got': read },
  ],
  'this.name': [
    `exports.@@mine = 1; trace(this === module.exports, typeof module, typeof exports);`,
    { '@@mine': read },
  ],
};

/** Forms that replace a CommonJS module's exports, and so stand alone. */
const WHOLE = {
  '.cjs': {
    'module.exports = object': [
      `const @@one = 1, @@run = () => 2; module.exports = { @@one, @@run };`,
      { '@@one': read, '@@run': call },
    ],
    'module.exports = function': [`module.exports = function () { return 'whole'; };`, { default: call }],
  },
  '.cts': { 'export =': [`function $whole() { return 'whole'; } export = $whole;`, { default: call }] },
};

function addExport(module, kind, [template, uses, { tags = [], ...traits } = {}]) {
  const { id, fill } = module.add([kind, `${kind} in ${path.extname(module.file)}`, ...tags], template);
  for (const [name, use] of Object.entries(uses))
    module.exports.push({ name: fill(name), use, needs: [id], ...traits });
}

/** Gives a module its own exports. `taken` holds the names that only one module of the program may export. */
function addExports(random, module, taken) {
  const wholes = WHOLE[module.file.slice(-4)];
  if (wholes && random.chance(0.3)) {
    const [kind, form] = random.pick(Object.entries(wholes));
    addExport(module, kind, form);
    module.isSealed = true;
    module.isWhole = 'default' in form[1];
    return;
  }
  random.times(0, 4, () => {
    const [kind, form] = random.pick(Object.entries(module.hasModuleSyntax ? IN_MODULES : IN_COMMONJS));
    const { isTyped, once, isUnique } = form[2] ?? {};
    const seen = isUnique ? taken : module.has;
    if ((isTyped && !module.isTyped) || seen.has(once)) return;
    if (once) seen.add(once);
    addExport(module, kind, form);
  });
}

module.exports = { addExports };
