/** Plain JavaScript that tells what it does. Each runs at the top of a module, or inside a function. */
const JAVASCRIPT = {
  'spread of iterables': `trace([...new Set([1, 2, 1])], [...'a😀'], Math.max(...new Set([3, 4])), [...[, 1]]);`,
  'spread of a getter': `const $copy = { first: 1, ...{ get p() { return trace('read'); } } };`,
  'inherited setter': `const $child: any = { __proto__: { set x(n) { trace(n); } } }; $child.x = 4;`,
  'getter read for its effect': `const $spy = { get p() { return trace('read'); } }; $spy.p; const { p: $p } = $spy;`,
  'conversion for its effect': `const $odd: any = { valueOf() { return trace(1); }, toString() { return trace('s'); } }; +$odd; \`\${$odd}\`; $odd + ''; $odd < 1;`,
  'order of conversions': `const $odd: any = { valueOf: () => 1, toString: () => 's' }; trace(\`\${$odd}\`, $odd + '', String($odd), $odd * 1);`,
  'iterator run for its effect': `const $steps = { *[Symbol.iterator]() { try { trace('step'); yield 1; yield 2; } finally { trace('closed'); } } }; const [$one] = $steps; [...$steps];`,
  'proxy traps': `const $watched: any = new Proxy({}, { has: (_, key) => trace(key, 'has'), deleteProperty: (_, key) => trace(key), set: (_, key) => trace(key) }); 'a' in $watched; delete $watched.b; $watched.c = 1;`,
  'parameter scope': `const $x = 'outer'; function $read() { return $x; } function $inner(a = $read(), b = () => $x) { var $x = 'inner'; return [a, b(), $x]; } trace($inner());`,
  'default parameter with an effect': `function $idle(a = trace('default')) {} $idle(); $idle(1);`,
  arguments: `function $count(a, b?: any, ...rest) { a = 9; return [arguments.length, arguments[0], rest]; } trace($count(1), $count(1, 2, 3));`,
  'function length': `function $takes(a, b, c = 1) {} trace($takes.length, ((a, b) => 0).length);`,
  'function name': `function helper() {} const $arrow = () => {}; trace(helper.name, $arrow.name);`,
  'class name': `class Named {} const $Unnamed = class {}; class $Child extends Named {} trace(Named.name, $Unnamed.name, new $Child().constructor.name);`,
  'closures in loops': `const $reads: any[] = []; for (let i = 0; i < 3; i++) { if (i === 1) continue; $reads.push(() => i); } for (const key in { a: 1, b: 2 }) $reads.push(() => key); trace($reads.map((read) => read()));`,
  'tagged template': `const $tag = (parts, ...values) => [parts, parts.raw, values]; const $site = () => $tag\`a\\n\${1}b\`; trace($site(), $site()[0] === $site()[0]);`,
  'this of a call': `const $owner: any = { me() { return this === $owner; } }; trace($owner.me(), ($owner.me)(), (true && $owner.me)(), $owner?.me(), $owner.me?.(), ($owner?.me)());`,
  numbers: `trace(0.1 + 0.2, 1 / -0, 0 * -1, 2 ** -1, (-8) ** (1 / 3), 1e21 + '', 5 % -0, -1 >>> 0, 1_000, (25).toString(2), parseInt('08'), 0.000001234);`,
  strings: `trace('\\u2028</script>\\0' + '1', '\\ud800', 'ß'.toUpperCase(), '😀'.length, 'abc'.charAt(5), [1, [2, null]].join(), typeof null);`,
  'regular expressions': `const $sticky = /a/y; $sticky.test('aa'); trace($sticky.lastIndex, /\\u{1F600}/u.test('😀'), 'a-b'.replace(/(\\w)-(\\w)/, '$2$1'));`,
  'object literals': `const $key = 'k'; const __proto__ = null; trace({ b: 1, [$key]: 2, 1: 3, ['__proto__']: 4 }, { __proto__ }, { get [$key]() { return 5; } });`,
  'object rest': `const $mark = Symbol('mark'); const { a: $a, [trace('b')]: $b, ...$others } = { a: 1, b: 2, c: 3, [$mark]: 4 } as any; trace($a, $b, $others, $others[$mark]);`,
  super: `class $Base { get v() { return 1; } m() { return 'base'; } static s() { return this; } } class $Sub extends $Base { m() { return (() => super.m())() + this.v; } static s() { return super.s() === $Sub ? $Sub : null; } } trace(new $Sub().m(), $Sub.s() === $Sub, Object.keys($Sub.prototype));`,
  'subclass of a built-in': `class $Failure extends Error { code = 1; } class $List extends Array {} trace(new $Failure() instanceof $Failure, new $List().concat([]) instanceof $List);`,
  'order of fields': `class $Base { a = trace('a'); constructor() { trace('base'); } } class $Sub extends $Base { static s = trace('static'); b = trace('b'); static { trace('block'); } constructor() { super(); trace('sub'); } } new $Sub();`,
  'field over a setter': `class $Base { constructor() { Object.defineProperty(Object.getPrototypeOf(this), 'x', { set(n) { trace(n); } }); } } class $Sub extends $Base { x = 1; y; } trace(Object.keys(new $Sub()));`,
  'private members': `class $Safe { #n = 1; static #made = 0; #up() { return ++this.#n; } get #twice() { return this.#n * 2; } static has(o) { return #n in o; } run() { return [this.#up(), this.#twice, ++$Safe.#made]; } } trace(new $Safe().run(), $Safe.has({}), $Safe.has(new $Safe()));`,
  'computed key of an unused class': `class $Unused { [trace('key')]() {} }`,
  'heritage of an unused class': `class $Unused extends (trace('heritage'), Object) {}`,
  'new.target': `function $Made() { trace(new.target === $Made); } new ($Made as any)(); $Made();`,
  generators: `function* $inner() { try { trace(yield 1); } finally { trace(yield 'closing'); } } function* $outer(): any { return yield* $inner(); } const $it = $outer(); trace($it.next(), $it.return(5), $it.next('x'), $it.next());`,
  'finally overrides': `function $end() { for (;;) try { try { return trace('try'); } finally { break; } } finally { trace('outer'); } return 'after'; } trace($end());`,
  'assignment through an alias': `const $flags = { on: false }; const $alias = [$flags][0]; $alias.on = true; trace($flags.on ? 'on' : 'off');`,
  'assignment by a callback': `let $mode: any = 'a'; [1].forEach(() => { $mode = 'b'; }); if ($mode === 'b') trace('changed');`,
  'var before its line': `trace($hoisted); var $hoisted = 1; if (!$flag) trace('unset'); var $flag = true;`,
  'setting a global': `(globalThis as any).setting = '@@by';`,
  'reading a global': `trace((globalThis as any).setting);`,
  NODE_ENV: `if (process.env.NODE_ENV !== 'production') trace('development'); trace(process.env['NODE_ENV'], 'process.env.NODE_ENV'.length);`,
  'local process': `{ const process = { env: { NODE_ENV: 'mine' } }, __DEV__ = 'mine'; trace(process.env.NODE_ENV, { __DEV__ }); }`,
  'locals named like globals': `{ const Symbol = 1, Promise = 2, exports = 3, require = 4, module = 5; trace(Symbol, Promise, exports, require, module); }`,
  'function directive': `function $action() { 'use server'; return 1; } function $quick() { 'worklet'; return 2; } trace(/use server/.test(String($action)), /worklet/.test(String($quick)));`,
};

const TYPESCRIPT = {
  enum: `enum $Color { Red, Green = 5, Blue } enum $Color { Pink = Blue * 2, Name = 'name' } trace($Color, $Color[5], $Color.Pink);`,
  'const enum': `const enum $Bits { A = 1, B = A << 1, C = -1, S = 's' } trace($Bits.B, $Bits.C.toString(), $Bits['S'], Ambient.Two);`,
  'parameter properties': `class $Point { twice = trace('field'); declare none: number; constructor(public x: number, private y = x + 1) {} } trace(new $Point(1));`,
  'abstract class and overloads': `abstract class $Shape { abstract n: number; m(a: string): string; m(a: number): number; m(a: any) { return a; } } class $Real extends $Shape { n = 1; } trace(new $Real().m(2), new $Real()!, 1 satisfies number);`,
  accessor: `class $Cell { accessor v = 1; static accessor s = 2; } const $cell = new $Cell(); $cell.v++; trace($cell.v, $Cell.s, Object.keys($cell));`,
  using: `{ using a = { [Symbol.dispose]() { trace('a'); } }, none = null; using b = { [Symbol.dispose]() { trace('b'); } }; trace('body'); }`,
};

/** By the value of the `decorators` axis. */
const DECORATORS = {
  standard: {
    decorators: `const $log = (tag): any => (trace(tag), (value, { kind, name, addInitializer }) => { trace(kind, name); addInitializer(() => trace('init', name)); }); @$log('class') class $Deco { @$log('m') m() {} @$log('f') f = 1; @$log('s') static s() {} @$log('a') accessor a = 2; } trace(new $Deco().a, $Deco.name);`,
    'decorator that replaces': `const $twice = (method, _) => function (this: any) { return method.call(this) * 2; }; class $Deco { @$twice m() { return 2; } } trace(new $Deco().m());`,
    'decorator of an unused class': `function $register(_, { name }: any) { trace(name); } @$register class $Unused {}`,
  },
  experimental: {
    decorators: `const $log = (tag): any => (trace(tag), (_, key, more) => { trace(key, typeof more); }); @$log('class') class $Deco { @$log('m') m(@$log('p') a: number) {} @$log('f') f = 1; @$log('s') static s() {} } trace(new $Deco().f, $Deco.name);`,
    'decorator metadata': `(Reflect as any).metadata = (key, value) => () => { trace(key, [].concat(value).map((type) => type?.name)); }; class $Dep {} const $none: any = () => {}; class $Deco { @$none m(a: $Dep, b: string): number { return 1; } } delete (Reflect as any).metadata;`,
    'decorator of an unused class': `function $register(made) { trace(made.name); } @$register class $Unused {}`,
  },
};

/** Bodies of async functions. */
const ASYNC = {
  'rest and switch in async': `const go = async (...all) => { switch (await all[0]) { case 1: trace('one'); case 2: trace(await all[1]); break; default: trace('other'); } }; await go(1, 'b'); await go(3);`,
  'finally in async': `const go = async () => { try { return await Promise.reject(new Error('own')); } catch (error) { trace(error); return 'caught'; } finally { trace(await 'finally'); } }; trace(await go());`,
  'this and arguments in async': `const owner = { n: 1, async m(a) { await 0; return (async () => [this.n, arguments.length])(); } }; trace(await owner.m(1));`,
  'super in async': `class A { async m() { return 1; } } class B extends A { async m() { await 0; return (await super.m()) + 1; } } trace(await new B().m());`,
  'turns of async functions': `const go = async (name) => { trace(name, 1); await null; trace(name, 2); await null; trace(name, 3); }; const both = Promise.all([go('a'), go('b')]); trace('started'); await both;`,
  'async generators': `async function* steps() { try { yield 1; yield Promise.resolve(2); yield 3; } finally { trace('closed'); } } for await (const step of steps()) if (trace(step) === 2) break; for await (const one of [Promise.resolve(4)]) trace(one);`,
  'await inside a call made to throw': `const check = async (text) => { try { JSON.parse(await text); return true; } catch { return false; } }; trace(await check('1'), await check('{')); Array.from(await [1]).forEach((n) => trace(n));`,
  'async parameters that throw': `const go = async ({ a }: any) => a; const result = go(null); trace('returned'); await result.catch((error) => trace(error));`,
  'order around await': `let n = 1; const list = [n, await (n = 2), n]; n += await (n = 10); trace(list, n);`,
};

module.exports = { ASYNC, DECORATORS, JAVASCRIPT, TYPESCRIPT };
