import { realLibrary } from './support/libraries';
import { everywhere } from './support/project';

test.each(['native', 'classic'])('immer builds with the %s compiler, and works', async (compiler) => {
  const lib = realLibrary('immer');
  expect((await lib.build('--compiler', compiler)).stderr).toBe('');
  const use = `(() => {
    lib.enableAllPlugins();
    const base = { list: [1], tags: new Set(['a']), same: {} };
    const [next, patches] = lib.produceWithPatches(base, (draft) => { draft.list.push(2); draft.tags.add('b'); });
    let message;
    try { lib.original({}); } catch (error) { message = error.message; }
    return { values: [base.list, next.list, [...next.tags], next.same === base.same, patches.length], message };
  })()`;
  const { development, production, esm } = await lib.inEachBuild(use, 'immer');
  for (const { values } of [development, production, esm]) expect(values).toEqual([[1], [1, 2], ['a', 'b'], true, 2]);
  expect([development.message, esm.message]).toEqual(
    Array(2).fill(expect.stringContaining("'original' expects a draft")),
  );
  expect(production.message).toContain('minified error nr: 23');
  expect(lib.read('dist/immer.cjs.production.min.js')).not.toContain('expects a draft');
});

test('query-core builds, and works', async () => {
  const lib = realLibrary('query-core');
  expect((await lib.build()).stderr).toBe('');
  const use = `(async () => {
    const client = new lib.QueryClient();
    let calls = 0;
    const query = { queryKey: ['n'], staleTime: Infinity, retry: 1, retryDelay: 0, queryFn: async () => { if (++calls === 1) throw new Error(); return calls; } };
    const values = [await client.fetchQuery(query), await client.fetchQuery(query)];
    await client.invalidateQueries({ queryKey: ['n'] });
    values.push(await client.fetchQuery(query));
    const copy = new lib.QueryClient();
    lib.hydrate(copy, lib.dehydrate(client));
    return [...values, copy.getQueryData(['n']), client.constructor.name];
  })()`;
  expect(await lib.inEachBuild(use, 'query-core')).toEqual(everywhere([2, 2, 3, 3, 'QueryClient']));
});

test('rxjs builds, and works', async () => {
  const lib = realLibrary('rxjs');
  expect((await lib.build()).stderr).toBe('');
  const use = `Promise.all([
    lib.lastValueFrom(lib.from(new Set([1, 2, 3, 4])).pipe(lib.filter((n) => n % 2 === 0), lib.concatMap((n) => lib.timer(1).pipe(lib.map(() => n * n))), lib.toArray())),
    lib.firstValueFrom(lib.EMPTY).catch((error) => error instanceof lib.EmptyError),
    Object.keys(lib).sort(),
  ])`;
  const published = Object.keys(require('rxjs')).sort();
  expect(await lib.inEachBuild(use, 'rxjs')).toEqual(everywhere([[4, 16], true, published]));
});
