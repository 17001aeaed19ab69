import { everywhere, project } from '../../support/project';

test.each([[['--legacy']], [['--minifier', 'oxc']]])('code that is there to throw stays, with %j', async (flags) => {
  const lib = project({
    'src/shadow.js': `const Function = null; export function shadowed(text) { new RegExp(text); return Function; }`,
    'src/index.js': `
      import { shadowed } from './shadow'
      const parse = (text) => new RegExp(text)
      let drained = false
      ;[...(function* () { drained = true })()]
      const checks = [
        (bad) => { parse(bad) },
        (bad) => { bad && new RegExp(bad) },
        (bad) => { if (!bad) return; else[...bad.length] },
        (bad) => { const unused = new URL(bad) },
        (bad) => { 'a' in bad },
        (bad) => { 'a'.repeat(-bad.length) },
        (bad) => { Object.keys(bad.missing) },
        (bad) => { /* a comment */ +BigInt(bad.length) },
        (bad) => { const {} = bad.missing },
        (bad) => { const [unused] = bad.length },
        (bad) => { class Unused extends bad {} },
        shadowed,
      ]
      async function isJson(read) { try { JSON.parse(await read()); return true } catch { return false } }
      export async function run(bad) {
        const passed = checks.filter((check) => { try { check(bad); return true } catch { return false } })
        return [passed.map(String), drained, await isJson(async () => '1'), await isJson(async () => bad)]
      }`,
  });
  await lib.build(...flags);
  expect(await lib.inEachBuild(`lib.run('(')`)).toEqual(everywhere([[], true, true, false]));
});

test('a decorator sees the name of its class', async () => {
  const lib = project({
    'tsconfig.json': { compilerOptions: { target: 'es2022' } },
    'src/index.ts': `
      export const names: unknown[] = [];
      const note = (_: unknown, { name }: ClassDecoratorContext) => void names.push(name);
      @note class Unused {}
      @note export class Used {}`,
  });
  await lib.build('--no-types');
  expect(await lib.inEachBuild('[...lib.names, lib.Used.name]')).toEqual(everywhere(['Unused', 'Used', 'Used']));
});
