import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { serialize } from 'node:v8';
import { readBuildScript } from '../../shared/build-script';
import { prepareCompile } from '../../../stages/compile';
import { UserError, messageOf } from '../../../base/errors';
import { makePlan } from '../../../stages/plan';
import type { Plan } from '../../../stages/plan/types';
import { loadProject, type Project } from '../../../stages/project';
import { ownTypeScript } from '../../../stages/project/compiler-choice';
import { readPackageJson } from '../../../stages/project/package-json';
import { optionOf } from '../../../stages/project/options/defaults';
import { readRunSettings, type RunSettings } from './run-settings';
import type { Setup } from './setup';

/** Node 20 runs all of it, and the less is lowered, the truer the coverage. */
const YEAR = 2022;

/** Tests also run in a project that has nothing to build yet. */
function planOrEmpty(project: Project): Plan {
  try {
    return makePlan(project);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const [outDir, sourceRoot] = [
      path.resolve(project.root, optionOf(project.options, 'outDir')),
      path.join(project.root, 'src'),
    ];
    return { jobs: [], switches: [], types: [], outDir, sourceRoot, subpaths: {}, warnings: [] };
  }
}

/** The flags in package.json's build script count too: `--jsx h` there decides what the sources mean. */
export async function describeProject(root: string, { profile, powerAssert }: RunSettings): Promise<Setup> {
  const loaded = await loadProject({
    ...readBuildScript(readPackageJson(root))?.options,
    ...(profile !== undefined && { profile }),
    // A config that builds leave out is there for the tests.
    babelConfig: true,
    cwd: root,
  });
  const plan = planOrEmpty(loaded);
  // The native compiler has no synchronous API to emit one file.
  const own = ownTypeScript();
  const compiler =
    loaded.compiler.name === 'classic' ? loaded.compiler : { name: 'classic' as const, version: own.version };
  const { alias, define, outDir, assertPatterns, css, cssModules, skipRewrites } = loaded.options;
  const project: Project = {
    ...loaded,
    compiler,
    inputs: [],
    options: { alias, outDir, assertPatterns, css, cssModules, skipRewrites },
  };
  const { request, ambient } = prepareCompile(project, { ...plan, types: [] }, [{ ...plan, types: [] }], YEAR);
  const { codeFor } = define ? await import('../../../stages/bundle/plugins/replace') : { codeFor: String };
  const outputs = [...plan.jobs.flatMap((job) => job.entries), ...plan.switches].map(({ file }) => file);
  return {
    project,
    compile: {
      packageDir: compiler.packageDir ?? own.dir,
      version: compiler.version,
      configFile: request.configFile,
      options: request.options,
      roots: [...new Set([...request.roots, ...ambient.files])],
    },
    define: Object.fromEntries(
      Object.entries(define ?? {}).map(([key, value]) => [key.replace(/^@/, ''), codeFor(key, value)]),
    ),
    powerAssert: powerAssert ?? loaded.options.powerAssert ?? false,
    target: plan.jobs[0]?.target ?? (loaded.options.target === 'node' ? 'node' : 'browser'),
    subpaths: plan.subpaths,
    sourceRoot: plan.sourceRoot,
    outputs,
    outDir: plan.outDir,
  };
}

// As a program, it answers on a pipe of its own, since a config file may print.
if (require.main === module) {
  void describeProject(process.argv[2] ?? '.', readRunSettings())
    .catch(messageOf)
    .then((answer) => {
      writeFileSync(3, serialize(answer));
      process.exit();
    });
}
