import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { editJson } from '../../dist/base/edit-json';
import { UserFile } from '../../dist/base/user-file';
import { project } from '../support/project';

test('what is added takes the layout around it, and the rest stays as it was', () => {
  const text = '{\n\t"name":   "a",\n\t"files": ["lib"],\n\t"scripts": {},\n\t"jest": { "preset": "x" }\n}';
  const edited = editJson(text, [
    { set: ['files', Infinity], value: 'dist' },
    { set: ['scripts', 'build'], value: 'tsx-pack build' },
    { set: ['jest', 'roots'], value: ['src', 'test'] },
    { set: ['tsx-pack', 'check', 'dom'], value: true },
    { set: ['name'], value: 'b' },
  ]);
  expect(edited).toBe(
    '{\n\t"name":   "b",\n\t"files": ["lib", "dist"],\n\t"scripts": {\n\t\t"build": "tsx-pack build"\n\t},\n' +
      '\t"jest": { "preset": "x", "roots": ["src", "test"] },\n\t"tsx-pack": {\n\t\t"check": {\n\t\t\t"dom": true\n\t\t}\n\t}\n}',
  );
});

test('comments stay with their lines, and a trailing comma stays a habit', () => {
  const text = '{\n  // about a\n  "a": 1, // one\n  "b": 2 // two\n}\n';
  expect(editJson(text, [{ set: ['c'], value: 3 }])).toBe(
    '{\n  // about a\n  "a": 1, // one\n  "b": 2, // two\n  "c": 3\n}\n',
  );
  expect(editJson(text, [{ remove: ['b'] }])).toBe('{\n  // about a\n  "a": 1 // one\n}\n');
  expect(editJson('{\n  "a": 1,\n}', [{ set: ['b'], value: 2 }])).toBe('{\n  "a": 1,\n  "b": 2,\n}');
});

test('keys are moved and removed', () => {
  const text = '{ "default": "./a.js", "import": "./a.mjs", "types": "./a.d.ts" }';
  expect(
    editJson(text, [
      { move: ['types'], to: 'first' },
      { move: ['default'], to: 'last' },
    ]),
  ).toBe('{ "types": "./a.d.ts", "import": "./a.mjs", "default": "./a.js" }');
  expect(editJson(text, [{ remove: ['default'] }, { remove: ['types'] }, { remove: ['absent'] }])).toBe(
    '{ "import": "./a.mjs" }',
  );
  expect(editJson('{\n  "a": {\n    "b": 1\n  }\n}', [{ remove: ['a', 'b'] }])).toBe('{\n  "a": {}\n}');
});

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('%s and CRLF are kept', (_, encode) => {
  const lib = project({ 'a.json': encode('{\r\n    "é": 1\r\n}\r\n') });
  const file = new UserFile(lib.root, lib.path('a.json'));
  const edited = file.rewritten(editJson(file.text, [{ set: ['b'], value: ['ü'] }])).content;
  expect(edited).toEqual(encode('{\r\n    "é": 1,\r\n    "b": [\r\n        "ü"\r\n    ]\r\n}\r\n'));
});

test('any edit of any layout means what it says', () => {
  const key = fc.constantFrom('a', 'b', 'c', 'd/"e');
  const leaf = fc.oneof(fc.integer(), fc.string(), fc.constant({}), fc.array(fc.string(), { maxLength: 2 }));
  const document = fc.dictionary(key, fc.dictionary(key, leaf, { noNullPrototype: true }), { noNullPrototype: true });
  const layout = fc.tuple(fc.constantFrom(0, 2, '\t'), fc.constantFrom('\n', '\r\n', ' // note\n'));
  fc.assert(
    fc.property(document, layout, key, key, fc.option(leaf), (data, [indent, end], outer, inner, value) => {
      const text = JSON.stringify(data, null, indent).replaceAll('\n', end);
      const expected = JSON.parse(JSON.stringify(data));
      if (value === null) delete expected[outer]?.[inner];
      else (expected[outer] ??= {})[inner] = value;
      const errors = [];
      const edited = editJson(text, [value === null ? { remove: [outer, inner] } : { set: [outer, inner], value }]);
      expect(parse(edited, errors)).toEqual(expected);
      expect(errors).toEqual([]);
      if (end === '\r\n' && indent !== 0 && text !== '{}') expect(edited).not.toMatch(/[^\r]\n|\r[^\n]/);
    }),
    { seed: 7, numRuns: 500 },
  );
});
