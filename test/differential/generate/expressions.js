const LITERALS = [
  '0',
  '1',
  '-1',
  '2.5',
  'NaN',
  `''`,
  `'a'`,
  `'1'`,
  'true',
  'false',
  'null',
  'undefined',
  '[]',
  '[1, 2]',
];
const OPERATORS = ['+', '-', '*', '%', '**', '|', '>>>', '<', '>=', '==', '===', '!==', '&&', '||', '??'];
const ASSIGNMENTS = ['=', '+=', '**=', '&&=', '||=', '??='];
const PLACES = ['a', 'b', 'o.p', `o[trace('q')]`];

/** A random expression over the variables `a`, `b` and `o`. `pause` is `await`, `yield` or undefined. */
function expression(random, depth, pause) {
  if (depth === 0)
    return random.pick([`((${random.pick(LITERALS)}) as any)`, `trace(${random.pick(LITERALS)})`, 'a', 'b', 'o.p']);
  const e = () => expression(random, random.int(0, depth - 1), pause);
  const forms = [
    () => `${e()} ${random.pick(OPERATORS)} ${e()}`,
    () => `${e()} ${random.pick(OPERATORS)} ${e()}`,
    () => `${random.pick(['!', '-', '+', '~', 'typeof ', 'void '])}${e()}`,
    () => `${random.pick(PLACES)} ${random.pick(ASSIGNMENTS)} ${e()}`,
    () => `${random.pick(PLACES)}${random.pick(['++', '--'])}`,
    () => `${e()} ? ${e()} : ${e()}`,
    () => `trace(${e()}), ${e()}`,
    () => `${e()}?.${random.pick(['length', 'p?.q', 'toString()', 'none?.(a++)', `[${e()}]`])}`,
    () => `\`\${${e()}}-\${${e()}}\``,
    () => `[${e()}, ...[${e()}]]`,
    () => `{ p: ${e()}, ...${e()} }`,
    () => `[a, b = ${e()}] = [${e()}] as any`,
    () => `{ p: a = ${e()} } = { p: ${e()} }`,
    () => `((x, y = a) => [y, x])(${e()})`,
    ...(pause ? [() => `${pause} ${e()}`, () => `${pause} ${e()}`] : []),
  ];
  return `((${random.pick(forms)()}) as any)`;
}

/** Random control flow. Every loop ends by itself. */
function statement(random, depth, pause, isInLoop) {
  const e = () => expression(random, 2, pause);
  const s = (inLoop = isInLoop) => random.times(1, 2, () => statement(random, depth - 1, pause, inLoop)).join(' ');
  const jumps = ['return a', `throw new Error('own')`, ...(isInLoop ? ['break', 'continue'] : [])];
  const plain = [() => `trace(${e()});`, () => `${e()};`, () => `if (${e()}) ${random.pick(jumps)};`];
  const nested = [
    () => `if (${e()}) { ${s()} } else { ${s()} }`,
    () => `for (let i = 0; i < 2; i++) { kept.push(() => i); ${s(true)} }`,
    () => `for (const item of new Set([1, ${e()}])) { kept.push(() => item); ${s(true)} }`,
    () => `switch (${e()}) { case 1: ${s()} default: ${s()} break; case 'a': ${s()} }`,
    () => `try { ${s()} } catch (error) { trace(error); } finally { ${s()} }`,
    () => `{ let b: any = trace('shadow'); ${s()} }`,
  ];
  return random.pick(depth === 0 ? plain : [...plain, ...nested])();
}

const RUNS = {
  'random function': [undefined, (body) => `try { trace((() => { ${body} })()); } catch (error) { trace(error); }`],
  'random generator': [
    'yield',
    (body) => `try { trace([...(function* (): any { ${body} })()]); } catch (error) { trace(error); }`,
  ],
  'random async function': [
    'await',
    (body) => `try { trace(await (async () => { ${body} })()); } catch (error) { trace(error); }`,
  ],
};

function addRandomCode(random, module) {
  const [kind, [pause, run]] = random.pick(Object.entries(RUNS));
  const body = random.times(1, 2, () => statement(random, 2, pause, false)).join(' ');
  const start = `let a: any = 1, b: any; const o: any = { p: 2 }, kept: any[] = [];`;
  const end = `trace(a, b, o, kept.map((read) => read()));`;
  // `tsc` objects to conditions that are constant, which are what a minifier folds.
  module.add(kind, `// @ts-ignore\nlater(${pause === 'await' ? 'async ' : ''}() => { ${start} ${run(body)} ${end} });`);
}

module.exports = { addRandomCode };
