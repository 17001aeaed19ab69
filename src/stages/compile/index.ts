import path from 'node:path';
import { isJavaScript, isTypeScript } from '../../base/file-kinds';
import type { Plan } from '../plan/types';
import type { Project } from '../project';
import type { CompilerChoice } from '../project/types';
import { findAmbient, type Ambient } from './ambient';
import { NativeCompiler } from './native';
import { compilerOptionsFor } from './options';
import type { CompileRequest, Compiler } from './types';

export { Compilation } from './compilation';

/** The versions whose API server `NativeCompiler` is known to speak to. */
const SERVER_VERSIONS = /^7\.1\.\d+$/;

export async function compilerFactory({ name, version }: CompilerChoice): Promise<() => Compiler> {
  if (name === 'native' && SERVER_VERSIONS.test(version)) return () => new NativeCompiler();
  const Chosen =
    name === 'native' ? (await import('./native-cli')).NativeCommandLine : (await import('./classic')).ClassicCompiler;
  return () => new Chosen();
}

export interface Prepared {
  request: CompileRequest;
  ambient: Ambient;
}

/** What to ask of the compiler. Its `roots` are empty for plain JavaScript that needs no declarations. */
export function prepareCompile(project: Project, own: Plan, peers: readonly Plan[], year: number): Prepared {
  // Profiles ask for each other's entries too, so that their requests come out alike.
  const plan = { ...own, jobs: peers.flatMap((one) => one.jobs), types: peers.flatMap((one) => one.types) };
  const sources = plan.jobs.flatMap((job) => job.entries.map((entry) => entry.source));
  const entries = [...new Set([...sources.filter(isTypeScript), ...plan.types.map((entry) => entry.source)])].sort();
  const ambient = findAmbient(project, plan);
  const request: CompileRequest = {
    root: project.root,
    configFile: project.tsconfig.file ?? path.join(project.root, 'tsconfig.json'),
    compiler: project.compiler,
    roots: entries.length > 0 ? [...new Set([...entries, ...ambient.files])] : [],
    options: compilerOptionsFor(project, plan, year, entries.some(isJavaScript)),
    check: !project.options.transpileOnly,
  };
  return { request, ambient };
}
