import { brotliCompressSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parseLimit } from '../../../dist/tools/size/budgets';
import { squarify } from '../../../dist/tools/size/treemap/layout';
import { inBrowser } from '../../support/browser';
import { project } from '../../support/project';

/** Text that does not compress to nothing. */
function noise(seed, length) {
  return fc.sample(fc.stringMatching(/^[a-z]{10}$/), { seed, numRuns: length / 10, unbiased: true }).join('');
}

async function size(lib, ...args) {
  const { stdout, stderr, code } = await lib.run(['size', '--json', ...args]);
  expect(stderr).toBe('');
  const result = JSON.parse(stdout);
  expect(code).toBe(result.ok ? 0 : 1);
  return result;
}

const costs = ({ exports }) => Object.fromEntries(exports.map(({ name, raw }) => [name, raw]));

describe('a library with two entries', () => {
  const ODD = '<img src=x onerror=alert(1)>';
  const pkg = {
    type: 'module',
    exports: { '.': './dist/index.js', './noisy': './dist/noisy.js' },
    dependencies: { dep: '1' },
    peerDependencies: { peer: '1' },
    scripts: { build: 'tsx-pack build' },
  };
  const configure = (options) => lib.write({ 'package.json': { name: 'lib', ...pkg, 'tsx-pack': { size: options } } });
  let lib;
  let first;
  beforeAll(async () => {
    lib = project({
      'package.json': pkg,
      'src/index.js': `import dep from 'dep';
        import { hook } from 'peer';
        export { big, big as "${ODD}" } from './a&amp;b/big.js';
        export const small = () => 1;
        export const usesDep = () => dep;
        export const usesPeer = () => hook();
        export function warns() { if (process.env.NODE_ENV !== 'production') console.warn('${noise(1, 2000)}'); }
        class Base { text() { return '${noise(2, 500)}'; } }
        export default class Derived extends Base {}`,
      'src/a&amp;b/big.js': `export function big() { return '${noise(3, 3000)}'; }`,
      'src/noisy.js': `const table = { text: '${noise(4, 400)}' };
function register(value) { globalThis.registry = value; }
register(table);
export const unused = () => '${noise(5, 300)}';
document.title = '</td><script>alert(1)</script>';`,
      'node_modules/dep/package.json': { name: 'dep', sideEffects: false },
      'node_modules/dep/index.js': `module.exports = '${noise(6, 1000)}';`,
      'node_modules/peer/package.json': { name: 'peer' },
      'node_modules/peer/index.js': `exports.hook = () => '${noise(7, 5000)}';`,
    });
    first = await size(lib, '--update', '--html');
  });

  test('each output has its raw, gzip and brotli size', () => {
    expect(first.files).toEqual(
      ['dist/index.js', 'dist/noisy.js'].map((path) => {
        const bytes = Buffer.from(lib.read(path));
        return {
          path,
          raw: bytes.length,
          gzip: gzipSync(bytes, { level: 9 }).length,
          brotli: brotliCompressSync(bytes).length,
        };
      }),
    );
  });

  test('an export costs what it needs: with dependencies, without peers and development code', () => {
    const [main] = first.entries;
    const rounded = Object.entries(costs(main)).map(([name, raw]) => [name, Math.floor(raw / 500) * 500]);
    expect(Object.fromEntries(rounded)).toEqual({
      [ODD]: 3000,
      big: 3000,
      default: 500,
      small: 0,
      usesDep: 1000,
      usesPeer: 0,
      warns: 0,
    });
    expect(main).toMatchObject({ nothing: { raw: 0, gzip: 0 }, effects: [], external: ['peer'] });
    expect(main.all.raw).toBeGreaterThan(4500);
  });

  test('the statements that defeat tree-shaking are named in the source, and not what they merely need', () => {
    const { nothing, effects, exports } = first.entries[1];
    expect(effects).toEqual([
      { where: 'src/noisy.js:3:1', code: 'register(table);' },
      { where: 'src/noisy.js:5:1', code: expect.stringContaining('document.title') },
    ]);
    expect(nothing.raw).toBeGreaterThan(400);
    expect(exports[0].raw).toBeGreaterThan(nothing.raw + 300);
  });

  test('the treemap stands alone, draws to scale, and keeps names as text', () =>
    inBrowser(lib.root, async (page, origin) => {
      const requests = [];
      page.on('request', (request) => requests.push(request.url()));
      await page.goto(`${origin}/size-treemap.html`);
      const area = async (source) => {
        const { width, height } = await page.locator(`#view-0 .tile[title^="${source}"]`).boundingBox();
        return width * height;
      };
      expect((await area('src/a&amp;b/big.js')) / (await area('node_modules/dep/index.js'))).toBeCloseTo(3, 0);
      expect(await page.innerText('main')).toContain(ODD);
      await page.click('label:has-text("lib/noisy")');
      expect(await page.innerText('main')).toContain('</td><script>alert(1)</script>');
      expect(await page.innerText('main')).not.toContain(ODD);
      expect(await page.locator('img, script').count()).toBe(0);
      expect(requests).toEqual([`${origin}/size-treemap.html`]);
      expect(lib.read('size-treemap.html')).not.toContain(lib.root);
    }));

  test('--html replaces no file but its own', async () => {
    lib.write({ 'index.html': '<p>Mine</p>' });
    expect(await lib.fail('size', '--html', 'index.html')).toContain('index.html: exists, and is not a treemap');
    expect(lib.read('index.html')).toBe('<p>Mine</p>');
  });

  test('--limit and budgets fail the run, and say by how much', async () => {
    const { gzip } = first.entries[0].all;
    expect(await lib.fail('size', '--limit', `${gzip - 1}B`)).toMatch(
      /^error lib: importing everything costs .* gzip, which is 1 B over/,
    );

    const budgets = {
      lib: { exports: { big: '4kB', '*': 1200 } },
      './noisy': { limit: '1 KiB', nothing: 0 },
      'dist/index.js': '1kB',
    };
    const result = await size(configure({ limit: '10kB', compression: 'none', budgets }));
    expect(result.budgets.filter(({ ok }) => !ok).map((one) => [one.target, one.of, one.export])).toEqual([
      ['dist/index.js', 'file', undefined],
      ['.', 'export', ODD],
      ['./noisy', 'nothing', undefined],
    ]);
    expect(result.budgets.filter(({ of }) => of === 'all').map(({ limit }) => limit)).toEqual([10000, 1024]);

    expect(await configure({ budgets: { '.': { exports: { smal: 1 } } } }).fail('size')).toContain(
      'Did you mean "small"?',
    );
    expect(await lib.fail('size', '--limit', 'five')).toContain('--limit: "five" is not a size.');
    configure({});
  });

  test('the snapshot is sorted and versioned, and later runs and builds show the change', async () => {
    const stored = lib.read('size-snapshot.json');
    const { version, files, entries } = JSON.parse(stored);
    expect([version, Object.keys(files), Object.keys(entries)]).toEqual([
      1,
      ['dist/index.js', 'dist/noisy.js'],
      ['.', './noisy'],
    ]);
    expect(Object.keys(entries['.'].exports)).toEqual(Object.keys(costs(first.entries[0])).sort());

    lib.write({
      'src/index.js': lib.read('src/index.js').replace('small = () => 1', `grown = () => '${noise(8, 1000)}'`),
    });
    expect((await lib.build()).stdout).toMatch(/dist\/index\.js .* gzip +\+\d+ B\n +dist\/noisy\.js .* gzip\n/);
    const { stdout } = await lib.run(['size']);
    expect(stdout).toMatch(/everything .* \+\d+ B\n/);
    expect(stdout).toMatch(/\{ grown \} .* new\n/);
    expect(stdout).toContain('Gone since the snapshot: small');
    expect(lib.read('size-snapshot.json')).toBe(stored);
  });

  test.each([
    ['<<<<<<< HEAD\n{}', 'is not valid JSON'],
    ['{ "version": 1, "files": { "a": 3 }, "entries": {} }', 'is not a size snapshot'],
    ['{ "version": 2 }', 'Upgrade tsx-pack'],
  ])('the snapshot %j is never overwritten, and fails no build', async (text, message) => {
    lib.write({ 'size-snapshot.json': text });
    expect(await lib.fail('size', '--update')).toContain(message);
    expect((await lib.build()).stderr).toContain(message);
    expect(lib.read('size-snapshot.json')).toBe(text);
  });
});

test('CommonJS cannot be shaken, and a fresh build by hand is measured as it is', async () => {
  const lib = project({ 'src/index.js': `export const a = '${noise(1, 1000)}', b = 2;` });
  await lib.build('--format', 'cjs');
  const { files, entries } = await size(lib);
  expect(files.map(({ path }) => path)).not.toContain('dist/lib.esm.js');
  expect(entries).toMatchObject([
    { file: 'dist/lib.cjs.production.min.js', shakes: false, exports: [], nothing: entries[0].all },
  ]);
  expect(entries[0].all.raw).toBeGreaterThan(1000);
});

test('an effect that looks like a plain declaration is charged to every export', async () => {
  const lib = project({
    'package.json': { type: 'module', exports: './dist/index.js' },
    'src/index.js': `const source = { get value() { return console.log('${noise(1, 1000)}'); } };
      export const read = source.value;
      export const small = 1;`,
  });
  expect(costs((await size(lib)).entries[0]).small).toBeGreaterThan(1000);
});

test('limits are read in bytes, decimal and binary units', () => {
  const limits = [0, 300, '300', '300 B', '5kB', '5 KB', '5k', '1.5KiB', '.5MB'];
  expect(limits.map((limit) => parseLimit(limit, ''))).toEqual([0, 300, 300, 300, 5000, 5000, 5000, 1536, 500000]);
  for (const limit of [-1, '', '5 kg', '1,5kB']) expect(() => parseLimit(limit, '')).toThrow('is not a size');
});

test('the tiles of any sizes fill the map in proportion, and never overlap', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 1e5 }), { minLength: 1, maxLength: 20 }), (unsorted) => {
      const sizes = unsorted.toSorted((a, b) => b - a);
      const total = sizes.reduce((sum, one) => sum + one);
      const boxes = squarify(sizes, 100, 60);
      const shared = (a, b, start, length) =>
        Math.min(a[start] + a[length], b[start] + b[length]) - Math.max(a[start], b[start]);
      for (const [at, box] of boxes.entries()) {
        expect(box.width * box.height).toBeCloseTo((6000 * sizes[at]) / total, 4);
        expect(box.x + box.width < 100.001 && box.y + box.height < 60.001).toBe(true);
        expect(
          boxes
            .slice(at + 1)
            .some((other) => shared(box, other, 'x', 'width') > 1e-6 && shared(box, other, 'y', 'height') > 1e-6),
        ).toBe(false);
      }
    }),
    { seed: 7 },
  );
});
