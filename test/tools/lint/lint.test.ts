import path from 'node:path';
import { REPO, exec, project } from '../../support/project';

/** Each problem in a report, as `file rule`. */
function problems(lib, json = lib.read('reports/lint.json')) {
  const named = JSON.parse(json).flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId }) => `${path.relative(lib.root, filePath).replaceAll(path.sep, '/')} ${ruleId}`),
  );
  return [...new Set(named)].sort();
}

const lint = (lib, ...args) => lib.run(['lint', '--report-file', 'reports/lint.json', ...args]);
const HOOK = `declare function useThing(): void;\nexport function Thing(on: boolean) {\n  if (on) useThing();\n}\n`;

it("lints src and test with TypeScript and hooks rules, and fixes to the project's Prettier settings", async () => {
  const lib = project({
    'package.json': { peerDependencies: { react: '*' }, prettier: { singleQuote: true, semi: false } },
    'src/hook.ts': HOOK,
    'src/index.tsx': 'const unused = 1;\nexport const a: any = <b>{__DEV__ && "x"}</b>;\n',
    'src/view.js': `import { h } from 'preact'\nconst B = () => null\nexport default <B />\n`,
    'src/generated/x.ts': 'var x',
    'test/a.test.js': `it('a', () => expect(missing).toBe(require('b')))\n`,
    'other/x.ts': 'var x',
  });
  expect(await lint(lib, '--fix', '--ignore-pattern', 'generated')).toMatchObject({ code: 1 });
  expect(problems(lib)).toEqual([
    'src/hook.ts react-hooks/rules-of-hooks',
    'src/index.tsx @typescript-eslint/no-explicit-any',
    'src/index.tsx @typescript-eslint/no-unused-vars',
    'test/a.test.js no-undef',
  ]);
  expect(lib.read('src/index.tsx')).toBe(`const unused = 1\nexport const a: any = <b>{__DEV__ && 'x'}</b>\n`);
  expect(await lib.fail('lint', 'nope')).toContain('nope: matches no file');
});

it('fails on warnings only past --max-warnings, and has no hooks rules without React', async () => {
  const lib = project({ 'src/a.ts': `${HOOK}export type A = any;\n` });
  expect(await lint(lib)).toMatchObject({ code: 0 });
  expect(await lib.fail('lint', '--max-warnings', '0')).toContain('Found 1 warning, and --max-warnings allows 0');
});

it('honours old configs, names what it cannot, and carries them into --write-file, which never overwrites', async () => {
  const lib = project({
    'package.json': { eslint: { rules: { 'no-console': 'error' } } },
    '.eslintrc.js': `module.exports = {
      extends: ['react-app', 'airbnb'],
      rules: { 'import/order': 'error', 'import/first': 'off' },
      overrides: [{ files: '*.loud.ts', rules: { 'no-console': 'off' } }],
    };`,
    '.eslintignore': '# comment\nskipped.ts\n',
    'test/.eslintrc.yml': 'rules:\n  no-alert: 2\n',
    'src/a.ts': 'console.log(alert());\n',
    'src/a.loud.ts': 'console.log();\n',
    'src/skipped.ts': 'var x',
    'test/a.ts': 'alert();\n',
  }).link('tsx-pack');
  const expected = ['src/a.ts no-console', 'test/a.ts no-alert'];
  const { stderr } = await lint(lib, '--write-file');
  expect(stderr).toMatch(/\.eslintrc\.js: .* not applied: extends "airbnb", rule "import\/order"\./);
  expect(problems(lib)).toEqual(expected);

  const written = `${lib.read('eslint.config.mjs')}// mine\n`;
  lib.write({ 'eslint.config.mjs': written });
  const again = await lint(lib, '--write-file');
  expect(again.stderr).toMatch(/\.eslintrc\.js: is not applied[^]*eslint\.config\.mjs: exists already/);
  expect(lib.read('eslint.config.mjs')).toBe(written);
  expect(problems(lib)).toEqual(expected);
});

it("merges the project's flat config, also one with its own copy of a plugin", async () => {
  const lib = project({
    'eslint.config.js': `module.exports = [{
      plugins: { prettier: { rules: {} } },
      rules: { 'no-console': 'error', '@typescript-eslint/no-explicit-any': 'off' },
    }];`,
    'src/a.ts': 'let a: any = console.log()',
  });
  await lint(lib);
  expect(problems(lib)).toEqual([
    'src/a.ts @typescript-eslint/no-unused-vars',
    'src/a.ts no-console',
    'src/a.ts prefer-const',
  ]);
  lib.write({ 'eslint.config.js': `module.exports = [{ rules: { 'no-such-rule': 'error' } }];` });
  expect(await lib.fail('lint')).toMatch(/^eslint\.config\.js: .*no-such-rule/);
});

it('obeys eslint-suppressions.json', async () => {
  const lib = project({
    'eslint-suppressions.json': { 'src/a.ts': { 'no-debugger': { count: 1 } } },
    'src/a.ts': 'debugger;\n',
    'src/b.ts': 'debugger;\n',
  });
  await lint(lib);
  expect(problems(lib)).toEqual(['src/b.ts no-debugger']);
});

describe('beside typescript@7', () => {
  const beside7 = (config) =>
    project({
      'node_modules/typescript/package.json': { version: '7.0.2' },
      'node_modules/typescript/index.js': `exports.version = '7.0.2';`,
      'node_modules/hoisted/index.js': `module.exports = require('typescript').SyntaxKind?.Identifier;`,
      'node_modules/lazy/index.js': `module.exports = () => require('typescript/lib/tsserverlibrary').SyntaxKind.Identifier;`,
      'eslint.config.js': `module.exports = require('tsx-pack/eslint');\n${config}`,
      'src/a.ts': 'export type A = any;\n',
    }).link('tsx-pack');
  const SHOW = `console.error(typeof require('hoisted'), require('typescript').version);`;

  it('lint gives hoisted packages a classic TypeScript', async () => {
    const lib = beside7(SHOW);
    expect((await lint(lib)).stderr).toBe('number 7.0.2\n');
    expect(problems(lib)).toEqual(['src/a.ts @typescript-eslint/no-explicit-any']);
  });

  it('tsx-pack/eslint works in plain ESLint, and leaves the rest of that process its own TypeScript', async () => {
    const lib = beside7(SHOW);
    const args = [path.join(REPO, 'node_modules/eslint/bin/eslint.js'), 'src', '--format=json'];
    const { stdout, stderr } = await exec(process.execPath, args, { cwd: lib.root });
    expect(stderr).toBe('undefined 7.0.2\n');
    expect(problems(lib, stdout)).toEqual(['src/a.ts @typescript-eslint/no-explicit-any']);
  });

  it('what tsx-pack loads itself gets the classic one, also when it asks later', async () => {
    const types = await beside7('').node(`
      const { withClassicTypeScript } = require(${JSON.stringify(path.join(REPO, 'dist/base/pin-typescript'))});
      const [early, late] = withClassicTypeScript(() => [require('hoisted'), require('lazy')]);
      return [typeof early, typeof late(), require('typescript').version];`);
    expect(types).toEqual(['number', 'number', '7.0.2']);
  });
});
