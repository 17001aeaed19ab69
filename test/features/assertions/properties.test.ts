import fc from 'fast-check';
import ts from 'typescript';
import { WORLD, expression } from './expressions';
import { project } from '../../support/project';

const { powerAssertForTests } = require('../../../dist/features/assertions/power-assert');
const { diffStrings } = require('../../../dist/features/assertions/power-assert/runtime/diff');
const { fillMessage, readReport } = require('../../../dist/features/assertions/decoder/report');
const { strip } = require('../../../dist/features/assertions/strip-asserts/strip');

// For a longer search: SEED=1 SCALE=10 npx jest test/assertions/properties
const SEED = Number(process.env.SEED ?? 6);
const SCALE = Number(process.env.SCALE ?? 1);

function compile(source, target = 'es2022') {
  const { outputText, sourceMapText } = ts.transpileModule(source, { compilerOptions: { target, sourceMap: true } });
  return { code: outputText.replace(/\/\/# source.*/, ''), map: sourceMapText };
}

/** A script whose `subjects` are async generators, each in a world of its own. */
function script(bodies, prelude = '') {
  const subjects = bodies.map((body) => `async function* () { ${body} }`);
  return `${prelude}\n${WORLD}\nconst subjects = [\n${subjects.join(',\n')}\n];`;
}

/** Runs each subject twice at once, so that their awaits and yields interleave, and gives all that could be observed. */
function observe(code, bindings) {
  const driver = `
    const finish = async (generator) => {
      try {
        for (let step = await generator.next(); ; step = await generator.next(o)) {
          log.push([step.done, tell(step.value)]);
          if (step.done) return;
        }
      } catch (error) {
        log.push(['threw', error.name, error.name === 'Failure' && error.message.split('\\n')[0]]);
      }
    };
    return (async () => {
      const seen = [];
      for (const subject of subjects) {
        n = 1;
        o.name = 'o';
        await Promise.all([finish(subject.call(thing('first'), 7)), finish(subject.call(thing('second'), 0))]);
        seen.push([...log.splice(0), tell(n)]);
      }
      return seen;
    })();`;
  return new Function(...Object.keys(bindings), `'use strict';${code}\n${driver}`)(...Object.values(bindings));
}

const ASSERT = `
function assert(value, message) {
  log.push(['assert', this?.name, tell(value), tell(message)]);
  if (!value) throw Object.assign(new Error('failed'), { name: 'Failure' });
  return value;
}
assert.equal = function (a, b) { return assert.call(this, a === b, [a, b]); };
const invariant = assert;`;

test.each(['es2022', 'es2018'])('instrumented code has the results and effects of plain code (%s)', async (target) => {
  const call = fc
    .tuple(fc.nat(3), expression, expression)
    .map(
      ([form, a, b]) =>
        [`assert(${a})`, `assert(${a}, ${b})`, `assert.equal(${a}, ${b})`, `invariant(${a}, ${b})`][form],
    );
  const calls = fc.sample(call, { seed: SEED, numRuns: 150 * SCALE });
  const original = script(
    calls.map((text) => `return ${text};`),
    ASSERT,
  );
  const { code, map } = compile(original, target);
  const instrumented = powerAssertForTests({ code, map, original, file: 'subject.ts' }).code;
  expect(instrumented.match(/= mockPowerAssert\(/g).length).toBeGreaterThanOrEqual(calls.length);

  const [plain, actual] = [await observe(code, {}), await observe(instrumented, {})];
  calls.forEach((text, at) => expect({ text, seen: actual[at] }).toEqual({ text, seen: plain[at] }));
  const share = (word) => plain.filter((seen) => JSON.stringify(seen).includes(word)).length / calls.length;
  expect(Math.min(share('Failure'), share('[true,'), share('method'))).toBeGreaterThan(0.1);
});

test('stripped code behaves as if each assertion had passed without looking', async () => {
  const places = [
    '@;',
    'if (#) @; else f(1);',
    'if (#) f(1); else @;',
    'for (const _ of o) @;',
    'label: @;',
    'do @; while (0);',
    'f(@, #);',
    'f((@, #));',
    'f((#, @));',
    'f(# && @);',
    'f(# || @);',
    'f(# ?? @);',
    'f(@ || #);',
    'f(# ? @ : #);',
    'f((() => @)());',
    'switch (#) { default: @ }',
    'for (@; !f(1); @);',
    'if (!@) f(#);',
    'f(`${@}`);',
  ];
  const assertions = [
    'assert(f(9))',
    'assert.strict.equal(f(9), assert(n++))',
    'same(n++, 1)',
    'console.assert(f(9))',
    'assert.ok?.(f(9))',
  ];
  const statement = fc.tuple(
    fc.constantFrom(...places),
    fc.constantFrom(...assertions),
    expression.filter((text) => !text.includes('assert')),
  );
  const bodies = fc.sample(fc.array(statement, { minLength: 1, maxLength: 3 }), { seed: SEED, numRuns: 70 * SCALE });
  const write = (choose) =>
    compile(
      script(
        bodies.map((body) =>
          body
            .map(([place, call, value]) => place.replace(/[@#]/g, (mark) => (mark === '@' ? choose(call) : value)))
            .join('\n'),
        ),
        choose('const assert = require("node:assert"), { equal: same } = assert;'),
      ),
    ).code;
  const expected = await observe(
    write((text) => (text.startsWith('const') ? '' : '(void 0)')),
    {},
  );
  const source = write((call) => call);
  const stripped = (guarded) => strip(source, 'subject.js', { modules: [], guarded }).result.code;

  expect(stripped(false)).not.toMatch(/assert|same/);
  expect(await observe(stripped(false), {})).toEqual(expected);
  const lenient = new Proxy(() => {}, { get: () => lenient });
  const under = (NODE_ENV) => ({ require: () => lenient, console: lenient, process: { env: { NODE_ENV } } });
  expect(await observe(stripped(true), under('production'))).toEqual(expected);
  expect(await observe(stripped(true), under('development'))).toEqual(await observe(source, under('development')));
});

test('a diff holds both strings, line for line', () => {
  const text = fc
    .array(fc.constantFrom('a', 'b', 'c', ''), { minLength: 2, maxLength: 8 })
    .map((lines) => lines.join('\n'));
  fc.assert(
    fc.property(text, text, (left, right) => {
      const rows = diffStrings(left, right, (row) => row.length);
      fc.pre(!rows.includes('  ...'));
      const without = (sign) => rows.filter((row) => row[0] !== sign).map((row) => JSON.parse(row.slice(2)));
      expect([without('+').join('\n'), without('-').join('\n')]).toEqual([left, right]);
    }),
    { seed: SEED, numRuns: 500 },
  );
});

test.each([[[]], [['--extractErrors=https://example.com/e/']]])(
  'a production error decodes to exactly the development message %j',
  async (flags) => {
    const awkward = fc.constantFrom(
      '%s',
      '%',
      's',
      '$&',
      '${x}',
      '`',
      '\\',
      '"',
      "'",
      '\n',
      '\r',
      '\u2028',
      ' ',
      '&args[]=',
      '#1',
      '?code=9',
      '+',
      '%20',
      '😀',
      '</script>',
      '"]',
      '; arguments: ["x"]',
    );
    const text = fc
      .array(fc.oneof(awkward, fc.string({ maxLength: 4 }), fc.string({ unit: 'grapheme', maxLength: 2 })), {
        maxLength: 3,
      })
      .map((parts) => parts.join(''));
    const quoted = text.map((one) => JSON.stringify(one));
    const value = fc.oneof(
      quoted.map((one) => `id(${one})`),
      fc.constantFrom('id(1)', 'id(null)', 'id()', 'id([1, [2]])', 'both', '(1 + 2)', 'id(NaN)', 'id({})'),
    );
    const raw = quoted.map((one) => one.slice(1, -1).replace(/[`$]/g, '\\$&'));
    const template = fc
      .tuple(raw, fc.array(fc.tuple(value, raw), { maxLength: 2 }))
      .map(([head, rest]) => `\`${head}${rest.map(([one, tail]) => `\${${one}}${tail}`).join('')}\``);
    const sum = fc
      .tuple(fc.array(value, { maxLength: 2 }), quoted, fc.array(fc.oneof(value, quoted, template), { maxLength: 2 }))
      .map((parts) => parts.flat().join(' + '));
    const direct = fc
      .tuple(fc.oneof(quoted, template, sum), fc.boolean())
      .map(([message, lazy]) => ({ args: lazy ? `() => ${message}` : message, oracle: message }));
    const plain = fc.stringMatching(/^[a-z ]{0,4}$/);
    const printf = fc.array(fc.tuple(plain, value), { minLength: 1, maxLength: 3 }).map((parts) => ({
      args: [JSON.stringify(parts.map(([words]) => `${words}%s`).join('')), ...parts.map(([, one]) => one)].join(', '),
      oracle: parts.map(([words, one]) => `"${words}" + String(${one})`).join(' + '),
    }));
    const cases = fc.sample(fc.oneof({ weight: 4, arbitrary: direct }, printf), { seed: SEED, numRuns: 100 * SCALE });
    const prelude = `const id = (value) => value, both = { valueOf: () => 'value', toString: () => 'string' };`;
    const lib = project({
      'src/index.js': `${prelude}\nexport const all = [\n${cases.map(({ args }) => `(ok) => { invariant(ok, ${args}); }`).join(',\n')}\n];`,
    });
    const { output } = await lib.build('--format', 'cjs', ...(flags.length > 0 ? flags : ['--extractErrors']));
    expect(output).not.toContain('warning');

    const messages = (NODE_ENV) =>
      lib.node(
        `return require('./dist').all.map((run) => { try { run(false); } catch (error) { return error.message; } });`,
        { env: { NODE_ENV } },
      );
    const [development, production] = [await messages('development'), await messages('production')];
    expect(development).toEqual(new Function(`${prelude} return [${cases.map(({ oracle }) => oracle)}];`)());
    const codes = JSON.parse(lib.read('errors/codes.json'));
    const decoded = production.map(readReport).map(({ code, args }) => fillMessage(codes[code], args).join(''));
    expect(decoded).toEqual(development);

    const longest = development.indexOf(development.toSorted((a, b) => b.length - a.length)[0]);
    expect((await lib.run(['decode', production[longest]])).stdout).toBe(`${development[longest]}\n`);
  },
);
