import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { project } from '../../support/project';

/** Bodies of functions. Each goes into a file of its own, so that no precaution for one covers for another. */
const PROGRAMS = {
  setter: `let seen = 0; const o = { __proto__: { set x(n) { seen = n; } } }; o.x = 4; return seen;`,
  inherited: `return { ...{ __proto__: { a: 1 } } }.a ?? 'not copied';`,
  shorthand: `const __proto__ = { a: 1 }; return Object.keys({ __proto__ });`,
  getter: `let seen = 0; const unused = { ...{ get p() { seen++; } } }; return seen;`,
  parameter: `const x = 'outer'; function f(b = () => x) { var x = 'inner'; return [b(), x]; } return f();`,
  redeclared: `function f(a, b = () => a) { var a = 2; return [a, b()]; } return [f(1), f(3)];`,
  conversions: `let n = 0; const o = id({ toString: () => ++n }); const a = o + 1, b = \`\${o}\`, c = { [o]: 1 }; return n;`,
  receiver: `const o = id({ f() { return this === o; } }); return [o.f][0]();`,
  pattern: `function f({ a }) { return 1; } try { return f(id(null)); } catch { return 'threw'; }`,
  fallback: `let n = 0; function f(a = n++) {} f(); return n;`,
  parent: `const b = id(1); try { class A extends b {} return 'no'; } catch { return 'threw'; }`,
  names: `const A = class {}, F = function () {}; let B; B = class {}; const { D = class {} } = {}, o = { C: class {} };
    return [new A().constructor.name, B.name, D.name, o.C.name, new F().constructor.name];`,
  reassigned: `let A = class { static now() { return A; } }; const first = A; A = id(1); return [first.name, first.now()];`,
};

test.each(['terser', 'oxc'])('%s changes no result, and keeps directives and hints', async (minifier) => {
  const sources = Object.entries(PROGRAMS).map(([name, body]) => [name, `export default (id) => { ${body} };`]);
  const lib = project({
    ...Object.fromEntries(sources.map(([name, code]) => [`src/${name}.mjs`, code])),
    'src/directives.js': `export const form = () => [async function () { 'use server'; return 1; }, () => { 'worklet'; }];`,
    'src/hints.js': `export const load = (url) => import(/* webpackIgnore: true */ /* @vite-ignore */ url);`,
    'src/moved.js': `export function later(name) { const url = name + '.js'; return import(/* webpackIgnore: true */ url); }`,
    'src/index.js': [
      ...sources.map(([name]) => `export { default as ${name} } from './${name}.mjs';`),
      ...['directives', 'hints', 'moved'].map((name) => `export * from './${name}.js';`),
    ].join('\n'),
  });
  await lib.build('-f', 'cjs', '--preserveModules', '--minifier', minifier);
  const [written, built] = await lib.node(
    `const names = ${JSON.stringify(Object.keys(PROGRAMS))}, id = (value) => value;
    const written = await Promise.all(names.map(async (name) => [name, (await import('./src/' + name + '.mjs')).default(id)]));
    return [written, names.map((name) => [name, require('./dist')[name](id)])];`,
    { env: { NODE_ENV: 'production' } },
  );
  expect(built).toEqual(written);

  const production = (name, end = '') => lib.read(`dist/${name}.cjs.production.min.js${end}`);
  expect(production('directives')).toMatch(/"use server".*"worklet"/);
  expect(production('hints')).toMatch(/import\(\s*\/\* webpackIgnore: true \*\/\s*\/\* @vite-ignore \*\//);
  expect(production('moved')).toMatch(/import\(\s*\/\* webpackIgnore: true \*\//);

  // The names that were written into the classes have moved nothing in the map.
  const place = { line: 1, column: production('names').lastIndexOf('class') };
  const { column } = originalPositionFor(new TraceMap(production('names', '.map')), place);
  expect(lib.read('src/names.mjs').slice(column)).toMatch(/^class \{\}/);
});
