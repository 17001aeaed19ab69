import fc from 'fast-check';

/**
 * The world that generated expressions run in. Every read of a getter, call, conversion and iteration is logged, with
 * its `this`, so two programs with the same log evaluated the same things in the same order.
 */
export const WORLD = `
const log = [];
let n = 1;
const thing = (name) => ({
  name,
  get next() { log.push('get ' + name); return thing(name + '.next'); },
  get none() { log.push('none ' + name); return null; },
  method(...args) { log.push(['method', this?.name, ...args.map(tell)]); return args[0] ?? this; },
  valueOf() { log.push('valueOf ' + name); return name.length; },
  toString() { log.push('toString ' + name); return name; },
  *[Symbol.iterator]() { log.push('iterate ' + name); yield 1; yield name; },
});
const tell = (value) =>
  typeof value === 'function' ? 'function ' + value.name
  : Array.isArray(value) ? value.map(tell)
  : value instanceof Promise ? 'promise'
  : Object(value) === value ? Object.keys(value) + ':' + (typeof value.name === 'string' ? value.name : '')
  : typeof value + ' ' + String(value);
const o = thing('o'), nothing = undefined;
function f(...args) { log.push(['f', this?.name, ...args.map(tell)]); return args[0]; }
function Made(value) { log.push(['new', tell(value)]); this.name = 'made'; }
`;

const LEAVES = [
  'o',
  'o',
  'o.next',
  'n',
  'nothing',
  'null',
  '0',
  '2',
  '""',
  '"a"',
  'this',
  'n++',
  '--n',
  'arguments[0]',
];
const ODD_LEAVES = ['(typeof undeclared)', 'Math.PI', 'globalThis?.undeclared?.x', 'eval("n")', '(() => n)', '({ n })'];
const LINKS = [
  '.next',
  '.next',
  '?.next',
  '.none',
  '?.none',
  '.name',
  '.method()',
  '?.method()',
  '.method?.()',
  '.absent?.()',
  '!.next',
];
const OPERATORS = ['&&', '||', '??', '===', '==', '!==', '+', '-', '<', '*', ',', 'in', 'instanceof'];

/** TypeScript expressions for the inside of an async generator in `WORLD`. */
export const { expression } = fc.letrec((tie) => {
  const inner = tie('expression');
  const one = (...forms) => fc.tuple(fc.constantFrom(...forms), inner).map(([form, a]) => form.replace('@', () => a));
  const link = fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...LINKS) },
    one('[@]', '?.[@]', '.method(@)', '?.method(@)', '.method?.(@)', '.absent?.(@)'),
  );
  const chain = fc
    .tuple(
      fc.oneof(fc.constantFrom('o', 'o', 'this', 'nothing'), one('(@)')),
      fc.array(link, { minLength: 1, maxLength: 4 }),
    )
    .map(([base, links]) => base + links.join(''));
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      fc.constantFrom(...LEAVES, ...LEAVES, ...ODD_LEAVES),
      { weight: 3, arbitrary: chain },
      chain.chain((text) =>
        fc.constantFrom(
          `(${text}?.method)(1)`,
          `(${text}?.next).next`,
          `(delete ${text}?.name)`,
          `(${text}).method\`t\``,
        ),
      ),
      {
        weight: 3,
        arbitrary: fc
          .tuple(inner, fc.constantFrom(...OPERATORS), inner)
          .map(([a, operator, b]) => `(${a} ${operator} ${b})`),
      },
      fc.tuple(inner, inner, inner).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      one(
        '(!@)',
        '(- @)',
        '(typeof @)',
        '(void @)',
        '(await @)',
        '(yield @)',
        '(@ as any)',
        '(<any>@)',
        '(@ satisfies unknown)',
      ),
      one(
        'f(@)',
        'f?.(@)',
        'f(...[@], ...o)',
        'new Made(@)',
        '(0, o.method)(@)',
        '`<${@}>`',
        '[@, , ...o]',
        '(n = @)',
        '(n ||= @)',
      ),
      one(
        '({ name: "literal", key: @ })',
        '({ [@]: () => {}, ...{ n } })',
        '(o.next.name = @)',
        '(\n  @ /* ) */\n)',
        '(assert(@), n)',
      ),
    ),
  };
});
