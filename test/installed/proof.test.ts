import { LIBRARY_NAMES, realLibrary } from '../support/libraries';

test.each(LIBRARY_NAMES)('%s passes the check clean, and each of its exports is measured', async (name) => {
  const lib = realLibrary(name);
  const checked = await lib.run(['check', '--strict', '--json']);
  expect(JSON.parse(checked.stdout)).toMatchObject({
    ok: true,
    findings: [],
    entries: [{ subpath: '.', loaded: ['require', 'import'] }],
  });

  const [{ all, nothing, exports }] = JSON.parse((await lib.run(['size', '--json'])).stdout).entries;
  const names = await lib.node(`return Object.keys(await import('./dist/${name}.esm.js'));`);
  expect(exports.map((one) => one.name)).toEqual(names.sort());
  expect(exports.filter(({ raw }) => raw <= nothing.raw || raw >= all.raw)).toEqual([]);
});
