import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { deserialize } from 'node:v8';
import { ancestors, isFile, isWithin } from '../../../base/paths';
import type { Target } from '../../../stages/plan/types';
import type { CompilerOptions, Project } from '../../../stages/project/types';

export interface CompileSetup {
  /** The classic compiler that emits. */
  packageDir: string;
  version: string;
  configFile: string;
  options: CompilerOptions;
  /** The entries, and the files that declare globals. */
  roots: string[];
}

/** What tests need to know of a project. It is plain data. */
export interface Setup {
  project: Project;
  compile: CompileSetup;
  /** The code for each name. */
  define: Record<string, string>;
  powerAssert: boolean;
  target: Target;
  subpaths: Record<string, string>;
  sourceRoot: string;
  /** The built entries. */
  outputs: string[];
  outDir: string;
}

const setups = new Map<string, Setup | Error>();

export function packageRootOf(rootDir: string): string {
  return ancestors(rootDir).find((folder) => isFile(path.join(folder, 'package.json'))) ?? rootDir;
}

/** Saves `setupFor` its child process. */
export function rememberSetup(setup: Setup): void {
  setups.set(setup.project.root, setup);
}

/** Jest's hooks are synchronous and a config file is not, so another process reads the project. */
function readSetup(root: string): Setup | Error {
  const { output, error } = spawnSync(process.execPath, [require.resolve('./describe'), root], {
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
    maxBuffer: Infinity,
  });
  const answer = output?.[3]?.length ? (deserialize(output[3]) as Setup | string) : undefined;
  if (typeof answer === 'object') return answer;
  return error ?? Object.assign(new Error(answer ?? `tsx-pack could not read the project in ${root}.`), { stack: '' });
}

export function setupOrError(rootDir: string): Setup | Error {
  let setup = setups.get(rootDir);
  if (!setup) {
    const root = packageRootOf(rootDir);
    setup = setups.get(root) ?? readSetup(root);
    setups.set(root, setup).set(rootDir, setup);
  }
  return setup;
}

export function setupFor(rootDir: string): Setup {
  const setup = setupOrError(rootDir);
  if (setup instanceof Error) throw setup;
  return setup;
}

/** The folders that hold built files and no sources. */
export function builtFolders({ outputs, outDir, sourceRoot }: Setup): string[] {
  const folders = new Set([outDir, ...outputs.map((output) => path.dirname(output))]);
  return [...folders].filter((folder) => !isWithin(folder, sourceRoot));
}

/** Whether the build wrote a file. */
export function isBuilt(setup: Setup, file: string): boolean {
  return setup.outputs.includes(file) || builtFolders(setup).some((folder) => isWithin(folder, file));
}
