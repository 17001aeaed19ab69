import path from 'node:path';
import { globSync } from 'tinyglobby';
import { UserError, messageOf } from '../../base/errors';
import { loadModule } from '../../base/load';
import { ancestors, isFile, isWithin, relativeTo, statOf } from '../../base/paths';
import { readManifest } from '../../stages/project/package-json';
import { isRecord, readJson, readText } from '../../base/read-text';

/** A config in the format that ESLint has dropped. */
export interface OldConfig {
  where: string;
  /** The folder that it rules. */
  folder: string;
  read(): Promise<Record<string, unknown>>;
}

const NAMES = ['.js', '.cjs', '.yaml', '.yml', '.json', ''].map((extension) => `.eslintrc${extension}`);

async function parse(root: string, file: string): Promise<unknown> {
  if (/\.c?js$/.test(file)) return (await loadModule(root, file)).value;
  if (/^\s*[{/]/.test(readText(file)) && !/\.ya?ml$/.test(file)) return readJson(root, file, { comments: true });
  try {
    return (await import('yaml')).parse(readText(file)) ?? {};
  } catch (cause) {
    const problem = `is not valid YAML: ${messageOf(cause).split('\n')[0]}`;
    throw new UserError(relativeTo(root, file), problem, 'Mend the syntax there.');
  }
}

/** A line of `.eslintignore`, which has the syntax of `.gitignore`, as a glob. */
export function ignoreToGlob(line: string): string {
  const [, negation = '', pattern = ''] = /^(!?)(.*)$/.exec(line.trim()) ?? [];
  return negation + (/\/./.test(pattern) ? pattern.replace(/^\.?\//, '') : `**/${pattern}`);
}

function configsIn(root: string, folder: string): OldConfig[] {
  const config = (where: string, load: () => unknown): OldConfig => ({
    where,
    folder,
    async read() {
      const value = await load();
      if (isRecord(value)) return value;
      throw new UserError(where, 'is not an object.', 'Mend it, or remove it.');
    },
  });
  const manifest = readManifest(folder);
  const ignoreFile = path.join(folder, '.eslintignore');
  const ignored = (): string[] =>
    readText(ignoreFile)
      .split('\n')
      .filter((line) => /^\s*[^#\s]/.test(line));
  return [
    ...['eslint', 'eslintConfig']
      .filter((key) => manifest[key] !== undefined)
      .map((key) => config(`${relativeTo(root, path.join(folder, 'package.json'))}: "${key}"`, () => manifest[key])),
    ...NAMES.map((name) => path.join(folder, name))
      .filter(isFile)
      .map((file) => config(relativeTo(root, file), () => parse(root, file))),
    ...(folder === root && isFile(ignoreFile) ? [config('.eslintignore', () => ({ ignorePatterns: ignored() }))] : []),
  ];
}

/** The old configs that bear on the linted paths, outermost first. Above the project, only its workspace or repository counts. */
export function findOldConfigs(root: string, paths: readonly string[]): OldConfig[] {
  const above = ancestors(root);
  const top = above.findIndex(
    (folder) =>
      readManifest(folder).workspaces ||
      ['pnpm-workspace.yaml', '.git'].some((name) => statOf(path.join(folder, name))),
  );
  const linted = paths.map((one) => path.resolve(root, one.replace(/[^/]*[*{].*/, '')));
  const below = globSync('*/**/{.eslintrc*,package.json}', { cwd: root, ignore: ['**/node_modules/**'] })
    .map((file) => path.dirname(path.resolve(root, file)))
    .filter((folder) => linted.some((one) => isWithin(one, folder) || isWithin(folder, one)))
    .sort();
  const folders = [...above.slice(0, Math.max(top, 0) + 1).reverse(), ...new Set(below)];
  return folders.flatMap((folder) => configsIn(root, folder));
}
