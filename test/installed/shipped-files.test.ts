import { inBrowser } from '../support/browser';
import { project } from '../support/project';
import { WASM } from '../features/urls/support';

test('a worker and WebAssembly run in Chromium: as they are, from UMD, and through Vite and webpack', async () => {
  const use = (from) => `import { run } from '${from}'; window.result = run();`;
  const lib = project({
    'package.json': { type: 'module', exports: './dist/index.js', unpkg: 'dist/umd/lib.umd.js' },
    'src/index.ts': `
      import { add } from './add';
      export function run() {
        const worker = new Worker(new URL('./workers/sum.js', import.meta.url), { type: 'module' });
        const answer = new Promise((done, fail) => Object.assign(worker, { onmessage: done, onerror: fail }));
        return Promise.all([add(1, 2), answer.then((event) => (event as MessageEvent).data)]);
      }`,
    'src/add.ts': `
      export async function add(a: number, b: number): Promise<number> {
        const bytes = await (await fetch(new URL('./add.wasm', import.meta.url))).arrayBuffer();
        return ((await WebAssembly.instantiate(bytes)).instance.exports.add as Function)(a, b);
      }`,
    'src/workers/sum.ts': `import { add } from '../add';\nadd(20, 22).then((sum) => postMessage(sum));`,
    'src/add.wasm': WASM,
    'plain.html': `<script type="module">${use('./dist/index.js')}</script>`,
    'umd.html': '<script src="dist/umd/lib.umd.js"></script><script>window.result = lib.run();</script>',
    'app/main.js': use('../dist/index.js'),
    'app/index.html': '<script type="module" src="./main.js"></script>',
    'webpack/index.html': '<script src="main.js"></script>',
  }).link('vite', 'webpack');
  expect((await lib.build()).stderr).toBe('');
  await lib.node(`
    const build = { outDir: '../vite', assetsInlineLimit: 0 };
    await (await import('vite')).build({ root: 'app', base: './', logLevel: 'error', build });
    const config = { mode: 'none', entry: './app/main.js', output: { path: require('node:path').resolve('webpack') } };
    const stats = await require('node:util').promisify(require('webpack'))(config);
    if (stats.hasErrors()) throw new Error(stats.toString());`);

  await inBrowser(lib.root, async (page, origin) => {
    const run = async (address) => {
      await page.goto(`${origin}/${address}`);
      expect([address, await page.evaluate('window.result')]).toEqual([address, [3, 42]]);
    };
    for (const address of ['plain.html', 'umd.html']) await run(address);
    lib.remove('dist');
    for (const address of ['vite/', 'webpack/']) await run(address);
  });
});
