import path from 'node:path';
import { REPO, everywhere, project } from '../../support/project';

/** Builds with one more step, which knows nothing of sharing. Gives the number of graphs that the jobs rendered. */
const buildWith = (lib, hooks) =>
  lib.node(`
    const graphs = new Set();
    const step = ({ job, warn }) => ({
      name: 'new-step',
      renderStart() { graphs.add(this.getModuleInfo(job.entries[0].source)); },
      ${hooks}
    });
    require(${JSON.stringify(path.join(REPO, 'dist/engine/build/features'))}).FEATURES.push({ plugins: { source: step } });
    const { warnings } = await require(${JSON.stringify(REPO)}).build({ cache: false, minify: false });
    return [graphs.size, ...warnings.map(({ problem }) => problem).sort()];`);

const FILES = {
  'src/index.js': `export { which } from './a.js';\nexport const word = 'WORD';`,
  'src/a.js': `export const which = 'a';`,
  'src/b.js': `export const which = 'b';`,
};

test('jobs whose steps answer alike share one graph, and each sees it in buildEnd', async () => {
  const hooks = `
    transform: (code) => ({ code: code.replace('WORD', 'same'), map: null }),
    buildEnd() { warn({ where: 'x', problem: [job.format, job.env, [...this.getModuleIds()].length].join() }); },`;
  const lib = project(FILES);
  expect(await buildWith(lib, hooks)).toEqual([1, 'cjs,development,2', 'cjs,production,2', 'esm,,2']);
  expect(await lib.inEachBuild('lib.word + lib.which')).toEqual(everywhere('samea'));
});

test('a step that depends on the job, and does not say so, gets its way in each', async () => {
  const hooks = `
    transform: (code) => job.env === 'production' ? { code: code.replace('WORD', 'changed'), map: null } : null,
    resolveId: { order: 'pre', handler: (id, from) => id === './a.js' && job.env === 'development' ? from.replace('index', 'b') : null },`;
  const lib = project(FILES);
  expect(await buildWith(lib, hooks)).toEqual([3]);
  expect(await lib.inEachBuild('lib.word + lib.which')).toEqual({
    development: 'WORDb',
    production: 'changeda',
    esm: 'WORDa',
  });
});

test('NODE_ENV becomes a plain string, and text that looks like a marker stays', async () => {
  const lib = project({
    'src/index.ts': `declare const process: any;\nexport const seen = [process.env.NODE_ENV, 'process.env.N0DE_ENV'];`,
  });
  await lib.build('--no-types');
  expect(lib.read('dist/lib.cjs.development.js')).toContain(`["development", 'process.env.N0DE_ENV']`);
  expect(lib.read('dist/lib.esm.js')).toContain(`[process.env.NODE_ENV, 'process.env.N0DE_ENV']`);
});

test('development renders the ES module graph though the code reads NODE_ENV, and stays development', async () => {
  const lib = project({
    'src/index.js': `export const env = () => [process.env.NODE_ENV, __DEV__, ((process) => process.env.NODE_ENV)({ env: { NODE_ENV: 'own' } })];`,
  });
  expect(await buildWith(lib, '')).toEqual([2]);
  const run = `return require('./dist/lib.cjs.development.js').env()`;
  expect(await lib.node(run, { env: { NODE_ENV: 'production' } })).toEqual(['development', true, 'own']);
});
