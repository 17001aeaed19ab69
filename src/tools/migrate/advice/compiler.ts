import path from 'node:path';
import { ancestors, relativeTo } from '../../../base/paths';
import type { Project } from '../../../stages/project';
import { removedInNative } from '../../../stages/project/compiler-choice';
import { declares, readManifest } from '../../../stages/project/package-json';
import { versionOf } from '../old/old-project';
import type { Note } from '../old/types';

function changeFor(setting: string, { root, tsconfig }: Project): string {
  const [key = '', value] = setting.split(': ');
  const { baseUrl = root, paths } = tsconfig.compilerOptions;
  const base = relativeTo(path.dirname(tsconfig.file ?? root), baseUrl);
  const prefix = base === '.' ? './' : `./${base}/`;
  const changes: Record<string, string> = {
    moduleResolution: 'set "moduleResolution" to "bundler"',
    module: 'set "module" to "esnext"',
    target: `raise "target" from ${value} to "es2015" or later ("legacy" keeps the outputs ES5)`,
    baseUrl: `replace "baseUrl" by "paths": { "*": ["${prefix}*"] }${paths ? `, and start each other path with ${prefix}` : ''}`,
  };
  return changes[key] ?? `remove "${key}"`;
}

/** What keeps the project off the native compiler, and what an old TypeScript will trip over. */
export function noteCompiler(project: Project, isTypeScript: boolean, note: Note, tip: Note): void {
  const { root, tsconfig } = project;
  const declarer = ancestors(root).find((folder) => declares(readManifest(folder), 'typescript'));
  const version = declarer === undefined ? undefined : versionOf(declarer, readManifest(declarer), 'typescript');
  if (!isTypeScript || (version && version.major >= 7)) return;
  const changes = removedInNative(tsconfig.compilerOptions).map((setting) => `- ${changeFor(setting, project)}`);
  const where = relativeTo(root, tsconfig.file ?? path.join(root, 'tsconfig.json'));
  const hasNodeTypes = ancestors(root).some((folder) => declares(readManifest(folder), '@types/node'));
  if (version && version.major < 5 && !hasNodeTypes) {
    const line = `${version.major}.${version.minor}`;
    note({
      where: 'package.json',
      problem: `builds and tests will use its TypeScript ${line}, which is too old for the @types/node that Jest brings. Node's types may not be found.`,
      remedy: `Update typescript to 5.9, or add @types/node@ts${line} to "devDependencies".`,
    });
  }
  if (declarer !== undefined) {
    const declared = version ? `TypeScript ${version.major}.${version.minor}` : 'a TypeScript of its own';
    tip({
      where: 'package.json',
      problem: `declares ${declared}, which builds several times slower than the native compiler.`,
      remedy: [
        `To use that, update typescript to 7 or remove it${changes[0] ? `, and in ${where}:` : '.'}`,
        ...changes,
      ].join('\n'),
    });
  } else if (changes.length > 0) {
    const problem = 'is all that keeps the build off the native compiler, which is several times quicker. To use it:';
    tip({ where, problem, remedy: changes.join('\n') });
  }
}
