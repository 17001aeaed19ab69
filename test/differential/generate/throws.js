/** Statements that are there only to throw. `bad` is `null`, but is not known to be by its type. */
const THROWS = {
  'read of null': `bad.name;`,
  'deep read': `({} as any).a.b;`,
  'call of null': `bad();`,
  'destructuring null': `const { a } = bad;`,
  'empty pattern': `const {} = bad;`,
  'spread of null': `[...bad];`,
  'for-of over null': `for (const _ of bad);`,
  'in null': `'a' in bad;`,
  'instanceof null': `({}) instanceof bad;`,
  'extends a number': `class Never extends (1 as any) {}`,
  'class called without new': `const Made: any = class {}; Made();`,
  'write to a frozen object': `(Object.freeze({ a: 1 }) as any).a = 2;`,
  'undeclared name': `missing;`,
  'read before its line': `const read = () => soon; read(); let soon = 1;`,
  'JSON.parse': `JSON.parse('{');`,
  'JSON.stringify': `const loop: any = {}; loop.loop = loop; JSON.stringify(loop);`,
  'new URL': `new URL('nowhere');`,
  'new RegExp': `new RegExp('(');`,
  'new Array': `new Array(-1);`,
  'new Map': `new Map([1] as any);`,
  'new WeakSet': `new WeakSet([1] as any);`,
  decodeURIComponent: `decodeURIComponent('%');`,
  BigInt: `BigInt(1.5);`,
  'Object.keys': `Object.keys(bad);`,
  toFixed: `(1).toFixed(101);`,
  repeat: `'a'.repeat(-1);`,
  'symbol to text': `'' + (Symbol() as any);`,
  'own error': `throw new RangeError('own');`,
};

/** Where such a statement stands. Tools tend to be careful inside a `try`, and only there. */
const PLACES = {
  'in a try': (body) => `try { const bad: any = null; ${body} trace('passed'); } catch (error) { trace(error); }`,
  'in a function called in a try': (body) =>
    `function $check(bad: any) { ${body} } try { $check(null); trace('passed'); } catch (error) { trace(error); }`,
  'in a function that others call': (body) => `later((bad: any = null) => { ${body} });`,
  'at the top': (body) => `{ const bad: any = null; ${body} }`,
};

function addThrow(random, module) {
  const [kind, body] = random.pick(Object.entries(THROWS));
  // One at the top ends the program, and hides all that would follow.
  const place = random.chance(0.04) ? 'at the top' : random.pick(Object.keys(PLACES).slice(0, -1));
  module.add([`throw: ${kind}`, `${kind}, ${place}`], PLACES[place](body));
}

module.exports = { PLACES, THROWS, addThrow };
