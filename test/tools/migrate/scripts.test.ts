import fc from 'fast-check';
import { planMigration } from '../../../dist/tools/migrate';
import { applySplices, readShell } from '../../../dist/base/shell';
import { findCalls } from '../../../dist/tools/migrate/scripts/calls';
import { TOOLS } from '../../../dist/tools/migrate/tools';
import { project } from '../../support/project';

async function migrate(files) {
  const lib = project({ 'src/index.js': 'export const a = 1;', ...files });
  const migration = await planMigration(lib.root);
  await migration.save();
  expect((await planMigration(lib.root)).changes).toEqual([]);
  const notes = migration.notes.map(({ where, problem }) => `${where}: ${problem}`).join('\n');
  return { lib, notes, pkg: JSON.parse(lib.read('package.json').replace('\ufeff', '')) };
}

async function expectScripts(devDependencies, pairs, others = {}) {
  const scripts = { ...Object.fromEntries(pairs.map(([before], at) => [`s${at}`, before])), ...others };
  const result = await migrate({ 'package.json': { devDependencies, scripts } });
  expect(pairs.map((_, at) => result.pkg.scripts[`s${at}`])).toEqual(pairs.map(([before, after = before]) => after));
  return result;
}

test("only the old tool's own words change", async () => {
  const { notes } = await expectScripts({ tsdx: '^0.14.1' }, [
    ['tsdx build', 'tsx-pack build'],
    ['rimraf  dist&&tsdx  build ;echo "tsdx build done"', 'rimraf  dist&&tsx-pack  build ;echo "tsdx build done"'],
    ['cross-env CI=1 A="b c" tsdx lint src --fix', 'cross-env CI=1 A="b c" tsx-pack lint src --fix'],
    ['npx -y tsdx@0.14 build || yarn -s tsdx build', 'npx -y tsx-pack build || yarn -s tsx-pack build'],
    ['pnpm exec tsdx watch & npm exec -- tsdx build', 'pnpm exec tsx-pack watch & npm exec -- tsx-pack build'],
    ['./node_modules/.bin/tsdx build > "a log" 2>&1', './node_modules/.bin/tsx-pack build > "a log" 2>&1'],
    [
      'node --inspect node_modules/tsdx/dist/index.js test',
      'node --inspect node_modules/tsx-pack/bin/tsx-pack.js test',
    ],
    [`concurrently "tsdx watch" 'serve .'`, `concurrently "tsx-pack watch" 'serve .'`],
    ['tsdx watch --noClean --onSuccess "tsdx test"', 'tsx-pack watch --noClean --onSuccess "tsx-pack test"'],
    ['if [ -d src ]; then tsdx build; fi # tsdx build', 'if [ -d src ]; then tsx-pack build; fi # tsdx build'],
    ['tsdx test --testPathPattern=a -t "b c" $ARGS', 'tsx-pack test --testPathPatterns=a -t "b c" $ARGS'],
    ['tsdx lint --ext .ts src --max-warnings 0', 'tsx-pack lint src --max-warnings 0'],
    ['tsdx build src/index.js --minify', 'tsx-pack build'],
    [
      'tsdx build --extractErrors=https://example.com/?code=',
      'tsx-pack build --extractErrors=https://example.com/?code=',
    ],
    ['rm -rf .cache/tsdx && npm run build:tsdx'],
    ['dts build'],
    ['lerna exec -- tsdx build'],
    ['cd $PACKAGE && tsdx build'],
  ]);
  expect(notes).toMatch(/scripts.s11: dropped --ext .ts/);
  expect(notes).toMatch(/scripts.s12: dropped src\/index.js[^]*scripts.s12: dropped --minify/);
  expect(notes.match(/s\d+(?=: still names tsdx)/g)).toEqual(['s1', 's16', 's17']);
});

test('a script of the same name as the tool is left to run', async () => {
  await expectScripts({ 'dts-cli': '^2' }, [['yarn dts build'], ['npm run dts'], ['dts build', 'tsx-pack build']], {
    dts: 'tsc',
  });
});

test.each([
  ['microbundle', 'tsx-pack build'],
  ['microbundle -w --raw', 'tsx-pack build -w --raw'],
  ['microbundle watch --no-compress --sourcemap false', 'tsx-pack watch --no-compress --sourcemap false'],
  ['microbundle src/index.js -f es,cjs --compress 0', 'tsx-pack build src/index.js -f es,cjs --no-compress'],
  ['microbundle build -e src/index.js -o lib --visualize', 'tsx-pack build --entry src/index.js'],
  ['microbundle --generateTypes false --css-modules null', 'tsx-pack build --no-types'],
  [
    'microbundle --define V=$npm_package_version --globals a=$',
    'tsx-pack build --define V=$npm_package_version --globals a=$',
  ],
  ['bundlib -d -s', 'tsx-pack build --silent'],
  ['bundlib -dw', 'tsx-pack build --watch'],
  ['tszip dev', 'tsx-pack watch'],
  ['tszip build --noMinify', 'tsx-pack build --no-minify'],
])('%s becomes %s', async (before, after) => {
  await expectScripts({}, [[before, after]]);
});

test('git hooks move too, in each of their formats', async () => {
  const { lib, pkg, notes } = await migrate({
    'package.json': {
      devDependencies: { tsdx: '*' },
      husky: { hooks: { 'pre-commit': 'tsdx lint' } },
      'lint-staged': { '*.ts': ['tsdx lint --fix', 'git add'] },
    },
    '.husky/pre-push': '#!/bin/sh\r\n. "$(dirname "$0")/_/husky.sh"\r\n# it\'s tsdx lint\r\nnpx tsdx lint "$@"\r\n',
    '.lintstagedrc': "# tsdx lint\n'*.ts':  tsdx lint   # why\n'*.tsx': [\"tsdx lint\"]\n",
    '.huskyrc.json': '{"hooks":{"pre-push":"tsdx build"}}',
    'lint-staged.config.js': "// 'tsdx lint'\nmodule.exports = { '**/*.ts': (all) => `tsdx lint ${all.join(' ')}` };",
    '.github/workflows/ci.yml': 'steps:\n  - name: tsdx build\n    run: yarn tsdx build\n',
  });
  expect(pkg.husky.hooks['pre-commit']).toBe('tsx-pack lint');
  expect(pkg['lint-staged']['*.ts']).toEqual(['tsx-pack lint --fix', 'git add']);
  expect(lib.read('.husky/pre-push')).toBe(
    '#!/bin/sh\r\n. "$(dirname "$0")/_/husky.sh"\r\n# it\'s tsdx lint\r\nnpx tsx-pack lint "$@"\r\n',
  );
  expect(lib.read('.lintstagedrc')).toBe("# tsdx lint\n'*.ts':  tsx-pack lint   # why\n'*.tsx': [\"tsx-pack lint\"]\n");
  expect(lib.read('.huskyrc.json')).toBe('{"hooks":{"pre-push":"tsx-pack build"}}');
  expect(lib.read('lint-staged.config.js')).toBe(
    "// 'tsdx lint'\nmodule.exports = { '**/*.ts': (all) => `tsx-pack lint ${all.join(' ')}` };",
  );
  expect(notes).toContain('.github/workflows/ci.yml:3: runs tsdx');
});

test('whatever commands stand around the tool stay byte for byte', () => {
  const word = fc.constantFrom(
    'a',
    'tsdx',
    'build',
    '"x && tsdx build"',
    "'; tsdx test'",
    '$(b | c)',
    'é',
    'd\\;e',
    '>f',
    '2>&1',
  );
  const other = fc.array(word, { maxLength: 4 }).map((words) => ['echo', ...words].join(' '));
  const joint = fc.constantFrom(' && ', '||', ' ;\t', '\n', ' | ', ' & ');
  const prefix = fc.constantFrom('', 'npx ', 'A=1  cross-env B="tsdx build" ', 'yarn run ');
  fc.assert(
    fc.property(other, joint, prefix, joint, other, (...parts) => {
      const around = (name) => `${parts.slice(0, 3).join('')}${name} build${parts.slice(3).join('')}`;
      const calls = findCalls(around('tsdx'), { tools: TOOLS, folder: '/', scriptNames: [] });
      expect(
        applySplices(
          around('tsdx'),
          calls.flatMap(({ renames }) => renames),
        ),
      ).toBe(around('tsx-pack'));
    }),
    { seed: 1, numRuns: 300 },
  );
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'a \n"\'\\$(){}`#&|;<>') }), (text) => {
      const words = readShell(text)
        .flat()
        .filter((one) => typeof one !== 'string');
      expect(words.map(({ start, end }) => text.slice(start, end))).toEqual(words.map(({ raw }) => raw));
    }),
    { seed: 1, numRuns: 300 },
  );
});
