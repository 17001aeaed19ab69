import { project } from '../../support/project';

/** The result of `check --json`. `tags` has `severity kind:subject` for each finding, and `about` gives one's text. */
export async function check(lib, args = [], env = {}) {
  const { stdout, stderr, code } = await lib.run(['check', '--json', ...args], env);
  expect(stderr).toBe('');
  const result = JSON.parse(stdout);
  expect(code).toBe(result.ok ? 0 : 1);
  const tag = ({ kind, subject }) => `${kind}:${subject}`;
  return {
    ...result,
    tags: result.findings.map((one) => `${one.severity} ${tag(one)}`).sort(),
    about: (wanted) =>
      result.findings
        .filter((one) => tag(one) === wanted)
        .map(({ where, problem, remedy }) => `${where}: ${problem} ${remedy}`)
        .join('\n'),
  };
}

/** A package without sources. Each entry is exported for one loader only, which halves the processes. */
export function handWritten(entries, pkg = {}, files = {}) {
  const names = Object.keys(entries);
  const exported = names.map((file) => [
    `./${file.replace(/\..*/, '')}`,
    { [file.endsWith('.mjs') ? 'import' : 'require']: `./dist/${file}` },
  ]);
  return project({
    ...Object.fromEntries(names.map((file) => [`dist/${file}`, entries[file]])),
    ...files,
    'package.json': { files: ['dist'], exports: Object.fromEntries(exported), ...pkg },
  });
}
