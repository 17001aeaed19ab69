import path from 'node:path';
import picomatch from 'picomatch';
import { makePlan } from '../../dist/stages/plan';
import { describePlan } from '../../dist/stages/plan/describe';

export const ROOT = path.resolve('/projects/my [lib]');

export const src = (...names) => ({ files: names.map((name) => `src/${name}`) });

/** Plans a project that exists only in memory. `probes` counts its looks at the disk. */
export function planOf(pkg = {}, { files = ['src/index.ts'], options = {}, compilerOptions, browsers } = {}) {
  const present = new Set(files.map((file) => path.join(ROOT, file)));
  let probes = 0;
  const isFile = (file) => (probes++, present.has(file));
  const glob = (pattern) => files.filter((file) => picomatch.isMatch(file, pattern)).sort();
  const tree = {
    isFile,
    isHandWritten: isFile,
    read: () => '',
    dependOn() {},
    glob: (pattern) => glob(pattern).map((file) => path.join(ROOT, file)),
  };
  const tsconfig = {
    file: compilerOptions && path.join(ROOT, 'tsconfig.json'),
    compilerOptions: compilerOptions ?? {},
  };
  const project = { root: ROOT, pkg: { name: 'lib', ...pkg }, options, tsconfig, browsers };
  const plan = makePlan(project, tree);
  const described = describePlan(project, plan);
  return {
    ...described,
    plan,
    probes,
    paths: described.files.map(({ file }) => file),
    problems: described.warnings.map(({ problem }) => problem),
    /** Each public file of code, with the named properties. */
    code: (...keys) =>
      Object.fromEntries(
        described.files
          .filter((one) => one.kind !== 'types' && !one.internal)
          .map((one) => [one.file, keys.flatMap((key) => one[key] ?? []).join(' ')]),
      ),
    types: Object.fromEntries(
      described.files.filter(({ kind }) => kind === 'types').map((one) => [one.file, `${one.source} ${one.format}`]),
    ),
    jobOf: (file) => plan.jobs.find((job) => job.entries.some((entry) => entry.file === path.join(ROOT, file))),
  };
}
