import { Memo } from '../../../dist/engine/build/memo';
import { minify } from '../../../dist/features/minify/feature';

test('a watcher minifies only the chunks that have changed, and can give a build up', async () => {
  const memo = new Memo();
  const asked = [];
  const build = (chunks, { signal, answer = (code) => ({ code, map: null }) } = {}) => {
    const plugin = minify.plugins.chunk({
      job: { minify: true, level: { year: 2020 }, entries: [{ file: '/dist/a.js' }] },
      project: { options: {} },
      plan: { jobs: [] },
      signal,
      idle() {},
      onceForAll: (_, make) => make(),
      memo: (...args) => memo.get(...args),
      cached: async ({ code }) => (asked.push(code), answer(code)),
    });
    const render = ([fileName, code]) => plugin.renderChunk(code, { fileName }, { format: 'cjs' });
    return Promise.all(Object.entries(chunks).map(render));
  };
  await build({ 'a.js': 'a1', 'b.js': 'b1' });
  memo.dropUnused();

  const controller = new AbortController();
  const givenUp = build(
    { 'a.js': 'a1', 'b.js': 'b2' },
    { signal: controller.signal, answer: () => new Promise(() => {}) },
  );
  controller.abort(new Error('given up'));
  await expect(givenUp).rejects.toThrow('given up');

  expect((await build({ 'a.js': 'a1', 'b.js': 'b2' })).map(({ code }) => code)).toEqual(['a1', 'b2']);
  expect(asked).toEqual(['a1', 'b1', 'b2', 'b2']);
});
