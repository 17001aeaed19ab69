import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ESLint, type Linter } from 'eslint';
import { UserError, messageOf, type Warning } from '../../base/errors';
import { isFolder, relativeTo } from '../../base/paths';
import { pinTypeScript } from '../../base/pin-typescript';
import { convertOld } from './convert-old';
import { flatConfig } from './flat-config';
import { findOldConfigs, ignoreToGlob, type OldConfig } from './old-files';
import { WRITTEN_NAME, writeConfig } from './write-config';

export interface LintRequest {
  root: string;
  paths: readonly string[];
  fix?: boolean;
  ignorePattern?: string[];
  reportFile?: string;
  writeFile?: boolean;
  warn(warning: Warning): void;
  onWrite(name: string): void;
}

export interface LintOutcome {
  /** The problems, as ESLint prints them. */
  text: string;
  files: number;
  errors: number;
  warnings: number;
}

function defaultPaths(root: string): string[] {
  const folders = ['src', 'test'].filter((name) => isFolder(path.join(root, name)));
  if (folders.length > 0) return folders;
  throw new UserError('lint', 'there is no src or test folder here.', 'Name what to lint, as in tsx-pack lint lib.');
}

async function convertAll(
  { root, warn }: LintRequest,
  found: readonly OldConfig[],
  base: readonly Linter.Config[],
): Promise<Linter.Config[]> {
  const read = await Promise.all(found.map(async (old) => ({ ...old, value: await old.read() })));
  const cutsOff = (folder: string): boolean => read.some((one) => one.folder === folder && one.value.root === true);
  return read
    .filter(({ folder }) => !(folder.length < root.length && cutsOff(root)))
    .flatMap(({ where, folder, value }) => {
      const { configs, dropped } = convertOld(value, base);
      if (dropped.length > 0) {
        warn({
          where,
          problem: `is in ESLint's old format, and these parts of it were not applied: ${dropped.join(', ')}.`,
          remedy: `tsx-pack lint --write-file moves the rest to ${WRITTEN_NAME}. Add these there, and remove the old config.`,
        });
      }
      return configs.map((config) => (folder === root ? config : { basePath: relativeTo(root, folder), ...config }));
    });
}

/** ESLint allows one copy of a plugin. Where the project brings its own, that plugin is the project's to configure. */
function withoutPlugin(configs: readonly Linter.Config[], name: string): Linter.Config[] {
  const omit = <T>(record: Record<string, T>, isDropped: (key: string) => boolean): Record<string, T> =>
    Object.fromEntries(Object.entries(record).filter(([key]) => !isDropped(key)));
  return configs.map((config) => ({
    ...config,
    ...(config.plugins && { plugins: omit(config.plugins, (key) => key === name) }),
    ...(config.rules && { rules: omit(config.rules, (id) => id.startsWith(`${name}/`)) }),
  }));
}

async function lintFiles(
  options: ESLint.Options,
  base: Linter.Config[],
  paths: string[],
): Promise<ESLint.LintResult[]> {
  try {
    return await new ESLint({ ...options, baseConfig: base }).lintFiles(paths);
  } catch (error) {
    const name = /Cannot redefine plugin "(.+?)"/.exec(messageOf(error))?.[1];
    if (name === undefined || !base.some(({ plugins }) => plugins?.[name])) throw error;
    return lintFiles(options, withoutPlugin(base, name), paths);
  }
}

function explain(cause: unknown, config: string | undefined): UserError {
  const { messageTemplate, messageData } = cause as { messageTemplate?: string; messageData?: { pattern?: string } };
  const pattern = messageData?.pattern ?? 'lint';
  if (messageTemplate === 'file-not-found') return new UserError(pattern, 'matches no file to lint.', 'Mend the path.');
  if (messageTemplate === 'all-matched-files-ignored') {
    return new UserError(pattern, 'matches only files that are ignored.', 'Leave it out, or stop ignoring them.');
  }
  const remedy = 'Mend the ESLint or Prettier config. Plugins have to support ESLint 10.';
  return new UserError(config ?? 'ESLint', messageOf(cause).trim(), remedy, { cause });
}

export async function lint(request: LintRequest): Promise<LintOutcome> {
  const { root, warn } = request;
  const paths = request.paths.length > 0 ? [...request.paths] : defaultPaths(root);
  // This process is ours, and the project's own plugins need the classic API as much as ours do.
  pinTypeScript();
  const base = flatConfig();
  const finder = new ESLint({ cwd: root });
  const flatFile = await finder.findConfigFile();
  const flatName = flatFile && relativeTo(root, flatFile);
  const old = findOldConfigs(root, paths);
  if (flatName) {
    for (const { where } of old) {
      const remedy = `Move what you still need to ${flatName}, and remove this.`;
      warn({ where, problem: `is not applied, because there is ${flatName}.`, remedy });
    }
  }
  const converted = flatName ? [] : await convertAll(request, old, base);

  if (request.writeFile && flatFile && path.dirname(flatFile) === root) {
    warn({ where: flatName ?? '', problem: 'exists already, so --write-file wrote nothing.' });
  } else if (request.writeFile) {
    await writeConfig(root, converted);
    request.onWrite(WRITTEN_NAME);
  }

  const options: ESLint.Options = {
    cwd: root,
    fix: request.fix,
    applySuppressions: true,
    ignorePatterns: request.ignorePattern?.map(ignoreToGlob),
    errorOnUnmatchedPattern: request.paths.length > 0,
    // Without a config here, ESLint would fail to find one.
    ...(!flatFile && { overrideConfigFile: true, overrideConfig: converted }),
  };
  const results = await lintFiles(options, base, paths).catch((cause: unknown) => {
    throw explain(cause, flatName ?? old.at(-1)?.where);
  });
  if (request.fix) await ESLint.outputFixes(results);
  if (request.reportFile !== undefined) {
    const file = path.resolve(root, request.reportFile);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, JSON.stringify(results));
  }
  return {
    text: await (await finder.loadFormatter('stylish')).format(results),
    files: results.length,
    errors: results.reduce((sum, result) => sum + result.errorCount, 0),
    warnings: results.reduce((sum, result) => sum + result.warningCount, 0),
  };
}
