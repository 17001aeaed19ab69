import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { RollupError, RollupLog } from 'rollup';
import { UserError, messageOf, type Warning } from '../../base/errors';
import { isFile, relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import { hasUserPlugins } from '../project/options/specs/plugins';
import type { JobContext } from './job/context';

/** True of ordinary, correct libraries, or dealt with by a plugin of ours. */
const NOISE = new Set([
  'CIRCULAR_DEPENDENCY',
  'CIRCULAR_CHUNK',
  'CYCLIC_CROSS_CHUNK_REEXPORT',
  'EMPTY_BUNDLE',
  'INVALID_ANNOTATION',
  'MIXED_EXPORTS',
  'MODULE_LEVEL_DIRECTIVE',
  'PREFER_NAMED_EXPORTS',
  'SOURCEMAP_ERROR',
  'THIS_IS_UNDEFINED',
  'UNUSED_EXTERNAL_IMPORT',
]);

function describeLog({ project }: JobContext, log: RollupLog): Warning {
  const { root, configFile, options } = project;
  const file = log.loc?.file ?? log.id;
  const line = log.loc && !log.plugin ? `:${log.loc.line}:${log.loc.column + 1}` : '';
  const fallback = hasUserPlugins(options) && configFile ? relativeTo(root, configFile) : 'Rollup';
  const problem = stripVTControlCharacters(log.message)
    .replace(/^(\[plugin [^\]]*\] )?(.*? \(\d+:\d+\): )?/, '')
    .replace(/ \(Note that you need .*\)/, '')
    .replace(`${file}: `, '')
    .replaceAll(root + path.sep, '')
    // Rollup names files from the working folder, which need not be the project.
    .replaceAll(`"${path.relative(process.cwd(), root)}/`, (whole) => (whole === '"/' ? whole : '"'));
  return {
    where: file && path.isAbsolute(file) ? relativeTo(root, file) + line : fallback,
    // The resolver of `commonjs` loads each module first, so it passes on the errors of all other plugins.
    problem: log.plugin && log.plugin !== 'commonjs--resolver' ? `${problem} (plugin ${log.plugin})` : problem,
  };
}

export function isNoise(log: RollupLog): boolean {
  return NOISE.has(log.code ?? '');
}

export function onRollupLog(context: JobContext, level: string, log: RollupLog): void {
  if (level !== 'warn' || isNoise(log)) return;
  // Rollup would go on, and leave an import that the output was meant not to have.
  if (log.code === 'UNRESOLVED_IMPORT' && !context.project.options.rollup) throw toUserError(context, log);
  context.warn(describeLog(context, log));
}

/** Rollup gives no place for an import that it cannot find. A source that quotes it just once leaves no doubt. */
function placeOfImport({ id, exporter, loc }: RollupError): string {
  if (loc || !id || !path.isAbsolute(id) || !isFile(id)) return '';
  const [before = '', ...after] = readText(id)
    .split(`'${exporter}'`)
    .flatMap((part) => part.split(`"${exporter}"`));
  return after.length === 1 ? `:${before.split('\n').length}:${before.length - before.lastIndexOf('\n')}` : '';
}

/** Rewords what Rollup or a plugin threw. */
export function toUserError(context: JobContext, thrown: unknown): UserError {
  if (messageOf(thrown).includes('Maximum call stack size exceeded')) {
    const where = thrown instanceof UserError ? thrown.where : describeLog(context, thrown as RollupError).where;
    const remedy = 'Split the longest expression, or the longest chain of imports.';
    return new UserError(where, 'the code or its imports nest too deeply to link.', remedy, { cause: thrown });
  }
  if (thrown instanceof UserError) return thrown;
  const error = (
    typeof thrown === 'object' && thrown && 'message' in thrown ? thrown : { message: String(thrown) }
  ) as RollupError;
  const { where, problem } = describeLog(context, error);
  const explain = (what: string, remedy: string): UserError => new UserError(where, what, remedy, { cause: thrown });
  switch (error.code) {
    case 'INVALID_TLA_FORMAT':
      return explain(
        `uses top-level await, which the ${context.job.format} format cannot hold.`,
        'Move the await into a function, or build ES modules only (--format esm).',
      );
    case 'UNRESOLVED_IMPORT':
      return new UserError(
        where + placeOfImport(error),
        `imports "${error.exporter}", which was not found.`,
        /^[./#]/.test(error.exporter ?? '') ? 'Mend the path.' : 'Install the package, or name it in "external".',
        { cause: thrown },
      );
    case 'PARSE_ERROR':
      if (/\.[cm]?[jt]sx?$/.test(error.id ?? ''))
        return explain(problem, `Mend the syntax.${error.frame ? `\n${error.frame}` : ''}`);
      return error.plugin && !error.plugin.startsWith('commonjs')
        ? explain(
            `is no JavaScript, but the plugin ${error.plugin} reads it as such.`,
            'Exclude the file in the options of that plugin, or put a plugin for such files before it.',
          )
        : explain(
            'is not a kind of file that can be imported.',
            'Import it with ?raw, or add a Rollup plugin for it in the config.',
          );
    default:
      return explain(
        problem,
        error.frame ??
          (error.plugin ? 'Mend the file, or the plugin and its options.' : 'Mend the file or the config.'),
      );
  }
}
