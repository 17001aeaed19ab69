import fs from 'node:fs';
import { inBrowser } from '../../support/browser';
import { project } from '../../support/project';
import { CAUGHT, consumed } from './support';

const { decoderUrl } = require('../../../dist/features/assertions/extract-errors/url');
const { readCodes } = require('../../../dist/features/assertions/decoder/codes');
const { decoderPage } = require('../../../dist/features/assertions/decoder/page');
const { readReport } = require('../../../dist/features/assertions/decoder/report');

const codesOf = (lib) => JSON.parse(lib.read('errors/codes.json'));
const failing = (lib, NODE_ENV, calls, load = `require('./dist')`) =>
  lib.node(`${CAUGHT} const lib = ${load}; return [${calls.map((call) => `caught(() => lib.${call})`)}];`, {
    env: { NODE_ENV },
    flags: ['--enable-source-maps'],
  });

test('messages become codes in production, and stay whole in development', async () => {
  const lib = project({
    'package.json': { homepage: 'https://example.com/lib#start', dependencies: { 'tiny-invariant': '*' } },
    'src/index.ts': `import invariant from 'tiny-invariant';
export * from './printf';
export function literal(ok: boolean) {
  invariant(ok, 'Secret ' + 'literal');
}
export const lazy = (n: number) => invariant(n > 0, () => \`Secret \${n} is not positive\`);
export function unknown(message: string) {
  invariant(false as boolean, message);
}
export function local(invariant: (ok: boolean, text: string) => void, process = 1) {
  invariant(!process, 'left alone');
}`,
    'src/printf.ts': `function invariant<T>(value: T, format: string, ...args: unknown[]): T {
  if (!value) throw new Error(format + args);
  return value;
}
export function printf(a: unknown, process?: unknown) {
  return invariant(a, 'Secret %s and %s', a, process);
}`,
    'src/unused.ts': `// @ts-nocheck\ninvariant(false, 'never imported');`,
  }).link('tiny-invariant');
  const { stderr } = await lib.build('--extractErrors', '--format', 'cjs,esm');
  expect(stderr.match(/src\/\S+: this invariant gets no error code/g)).toEqual([
    'src/index.ts:8:3: this invariant gets no error code',
  ]);
  expect(lib.read('errors/codes.json')).toBe(
    '{\n  "0": "Secret literal",\n  "1": "Secret %s is not positive",\n  "2": "Secret %s and %s"\n}\n',
  );
  expect(lib.list('errors')).toEqual(['ErrorDev.js', 'ErrorProd.js', 'codes.json', 'index.html']);

  const calls = ['literal(false)', 'lazy(-1)', `printf(0, 'a&b')`, 'literal(true)'];
  const link = (code, args = '') =>
    `Minified lib error #${code}; visit https://example.com/lib/errors/?code=${code}${args} for the full message.`;
  const expected = {
    development: ['Secret literal', 'Secret -1 is not positive', 'Secret 0 and a&b', undefined],
    production: [link(0), link(1, '&args[]=-1'), link(2, '&args[]=0&args[]=a%26b'), undefined],
  };
  for (const [env, messages] of Object.entries(expected)) {
    for (const load of [undefined, `await import('./dist/lib.esm.js')`]) {
      const errors = await failing(lib, env, calls, load);
      expect(errors.map((error) => error?.message)).toEqual(messages);
      expect(errors[0].stack).toMatch(/src.index\.ts:4:/);
    }
  }
  expect(await lib.node(`return require('./dist').printf('kept');`, { env: { NODE_ENV: 'production' } })).toBe('kept');
  for (const code of [lib.read('dist/lib.cjs.production.min.js'), await consumed(lib)]) {
    expect(code).not.toContain('Secret');
    expect(code).toContain('left alone');
  }
});

test('numbers follow the sources, not the jobs or profiles, and are only ever added', async () => {
  const says = (...messages) =>
    messages.map((text) => `export const ${text} = (ok) => { invariant(ok, '${text}'); };`).join('\n');
  const files = {
    'package.json': {
      'tsx-pack': {
        extractErrors: true,
        format: 'esm',
        profiles: { y: { entry: 'src/y.js', outDir: 'y' }, z: { entry: 'src/z.js', outDir: 'z' } },
      },
    },
    'src/z.js': `export * from './b';\nexport * from './a';\n${says('z')}`,
    'src/y.js': says('y2', 'y1'),
    'src/b.js': says('b'),
    'src/a.js': says('a'),
  };
  const [lib, twin] = [project(files), project(files)];
  await lib.build('--profile', 'z,y');
  await twin.build('--profile', 'y,z');
  expect(codesOf(lib)).toEqual({ 0: 'a', 1: 'b', 2: 'y2', 3: 'y1', 4: 'z' });
  expect(twin.contents('errors')).toEqual(lib.contents('errors'));

  const first = lib.contents('z');
  await lib.build('--profile', 'z', '--no-cache');
  expect(lib.contents('z')).toEqual(first);

  lib.write({ 'src/a.js': says('fresh', 'a'), 'src/b.js': 'export {};' });
  await lib.build('--profile', 'z');
  expect(codesOf(lib)).toEqual({ 0: 'a', 1: 'b', 2: 'y2', 3: 'y1', 4: 'z', 5: 'fresh' });
  expect(lib.read('errors/index.html')).toContain('fresh');
});

test("tsdx's files carry on, in every format, from CommonJS sources and at ES5", async () => {
  const own = {
    'errors/ErrorDev.js': 'export default function ErrorDev(message) { return new RangeError(`own: ${message}`); }',
    'errors/ErrorProd.js':
      'export default (code, ...args) => new TypeError(`https://reactjs.org/docs/error-decoder.html?invariant=${code} ${args}`);',
    'errors/index.html': '<p>Mine</p>',
  };
  const lib = project({
    ...own,
    'errors/codes.json': { 0: 'gone', 7: 'Old %s' },
    'src/index.js': `export { default as old } from './old.js';\nexport function fresh(ok) { ok || invariant(ok, 'New'); }`,
    'src/old.js': `module.exports = function (n) { invariant(!n, 'Old %s', n); };`,
  });
  const { stderr } = await lib.build('--extractErrors', '--format', 'cjs,umd', '--legacy');
  expect(stderr).toContain("errors/ErrorProd.js: still links to React's error decoder");
  expect(stderr).toContain('errors/index.html: is not the page that tsx-pack writes');
  for (const [file, text] of Object.entries(own)) expect(lib.read(file)).toBe(text);
  expect(codesOf(lib)).toEqual({ 0: 'gone', 7: 'Old %s', 8: 'New' });
  for (const format of ['cjs', 'umd']) {
    const run = (file) => failing(lib, 'test', ['old(3)', 'fresh(0)'], `require('./dist/lib.${format}.${file}.js')`);
    expect(await run('development')).toMatchObject([
      { kind: 'RangeError', message: 'own: Old 3' },
      { message: 'own: New' },
    ]);
    expect((await run('production.min')).map(({ message }) => message.split('?')[1])).toEqual([
      'invariant=7 3',
      'invariant=8 ',
    ]);
    expect(lib.read(`dist/lib.${format}.production.min.js`)).not.toMatch(/Old|New|own: |=>/);
  }
});

test('a failed build stores nothing, and a damaged codes.json stops the build untouched', async () => {
  const lib = project({ 'src/index.js': `import './missing';\ninvariant(globalThis.ok, 'message');` });
  await lib.fail('build', '--extractErrors');
  expect(lib.exists('errors')).toBe(false);

  const damaged = '{\n<<<<<<< HEAD\n  "0": "a"\n}';
  lib.write({ 'src/missing.js': '', 'errors/codes.json': damaged });
  expect(await lib.fail('build', '--extractErrors')).toMatch(
    /errors\/codes.json:2:1: is not valid JSON[^]*do not delete it/,
  );
  expect(lib.contents('errors')).toEqual({ 'codes.json': damaged });
  expect(lib.exists('dist')).toBe(false);

  const problems = {
    '': 'not valid JSON',
    '["a"]': 'not an object',
    '{"x":"a"}': '"x" is not a code',
    '{"0":1}': 'not a string',
    '{"1":"a\\":","1":"b"}': 'code 1 twice',
  };
  for (const [text, problem] of Object.entries(problems)) {
    lib.write({ 'errors/codes.json': text });
    expect(() => readCodes(lib.root)).toThrow(problem);
  }
  lib.write({ 'errors/codes.json': '\ufeff{\r\n"0": "\\"1\\": a"\r\n}' });
  expect([...readCodes(lib.root)]).toEqual([[0, '"1": a']]);
});

test.each([
  ['https://a.example/errors/', 'https://b.example', 'https://a.example/errors/?code='],
  ['https://a.example/?lib=x', undefined, 'https://a.example/?lib=x&code='],
  ['https://a.example/decoder.html?invariant=', undefined, 'https://a.example/decoder.html?invariant='],
  ['https://a.example/#/errors?id=', undefined, 'https://a.example/#/errors?id='],
  [true, 'https://b.example', 'https://b.example/errors/?code='],
  [true, 'https://b.example/lib/index.html#top', 'https://b.example/lib/errors/?code='],
])('the decoder of %s with the homepage %s is at %s', (extractErrors, homepage, url) => {
  expect(decoderUrl({ options: { extractErrors }, pkg: { homepage } })).toBe(url);
  expect(readReport(`${url}12&args[]=a%20b`)).toEqual({ code: '12', args: ['a b'] });
});

test('a value that is no address is refused, and a homepage that is none is passed over', () => {
  expect(() => decoderUrl({ options: { extractErrors: 'src/index.ts' }, pkg: {} })).toThrow('not a web address');
  expect(decoderUrl({ options: { extractErrors: true }, pkg: { homepage: '.' } })).toBe('');
});

test('decode takes a code or a URL, and explains what it cannot decode', async () => {
  const lib = project({ 'errors/codes.json': { 3: 'Expected %s, got %s' }, 'src/index.js': '' });
  const decode = async (...args) => (await lib.run(['decode', ...args])).stdout;
  expect(await decode('3', '$&', '-1')).toBe('Expected $&, got -1\n');
  expect(await decode('https://example.com/?invariant=3&args[]=%25s', '--cwd', 'src')).toBe('Expected %s, got %s\n');
  expect(await lib.fail('decode', '4')).toContain('has no code 4');
  expect(await lib.fail('decode', 'what')).toContain('holds no error code');
  expect(await lib.fail('decode')).toContain('<url or code>');
  lib.remove('errors');
  expect(await lib.fail('decode', '3')).toContain('errors/codes.json: was not found');
});

test('the page decodes and searches in Chromium, and keeps markup as text', async () => {
  const markup = '</script><!--<img src=x onerror="document.title=1">';
  const codes = new Map([
    [0, 'Expected %s, got %s'],
    [1, `Bad ${markup} $& %s`],
    [12, 'The cart is empty'],
  ]);
  const lib = project();
  fs.writeFileSync(lib.path('index.html'), decoderPage('<b>lib</b>', codes));
  await inBrowser(lib.root, async (page, origin) => {
    const visible = () => page.locator('li:visible span').allTextContents();
    await page.goto(`${origin}/?code=1&args[]=${encodeURIComponent(markup)}`);
    expect(await page.textContent('#message')).toBe(`Bad ${markup} $& ${markup}`);
    expect(await page.textContent('h1')).toBe('<b>lib</b> error decoder');
    expect(await page.locator('img, b').count()).toBe(0);
    expect(await visible()).toEqual([...codes.values()]);

    await page.fill('#search', 'EMPTY cart');
    expect(await visible()).toEqual(['The cart is empty']);
    await page.fill('#search', '#0');
    expect(await visible()).toEqual(['Expected %s, got %s']);
    await page.fill('#search', 'Minified lib error #0; arguments: ["a","b"]');
    expect(await page.textContent('#message')).toBe('Expected a, got b');

    await page.goto(`${origin}/?code=99`);
    expect(await page.textContent('#note')).toContain('does not know that code');
    await page.goto(`${origin}/`);
    expect(await page.isVisible('#error')).toBe(false);
    await page.click('text=#12');
    await page.waitForSelector('#error:visible');
    expect(await page.textContent('#message')).toBe('The cart is empty');
  });
});
