import { CompileError, UserError, codeOf, describe, messageOf, type Diagnostic, type Warning } from './errors';
import { isFile, relativeTo } from './paths';
import { readText } from './read-text';
import { plural } from './bytes';
import { colorsFor, type Colors } from './colors';

const FRAME_WIDTH = 160;

function codeFrame({ file, line, column = 1, length = 1 }: Diagnostic, colors: Colors): string {
  const whole = file && line && isFile(file) ? readText(file).split('\n')[line - 1] : undefined;
  if (whole === undefined) return '';
  const skip = Math.max(0, column - FRAME_WIDTH / 2 - 40);
  const text = whole.slice(skip, skip + FRAME_WIDTH);
  const indent = text.slice(0, column - 1 - skip).replace(/[^\t]/g, ' ');
  const marks = '~'.repeat(Math.max(1, Math.min(length, text.length - indent.length)));
  return `\n\n  ${colors.dim(`${line} |`)} ${text}\n  ${colors.dim(`${' '.repeat(String(line).length)} |`)} ${indent}${colors.red(marks)}`;
}

function formatDiagnostic(diagnostic: Diagnostic, cwd: string, colors: Colors): string {
  const { file, line, column, code, message } = diagnostic;
  const place = file ? `${colors.cyan(relativeTo(cwd, file))}${line ? `:${line}:${column}` : ''} - ` : '';
  return `${place}${colors.red('error')} TS${code}: ${message}${codeFrame(diagnostic, colors)}`;
}

/** Any error as the user should see it, for standard error. Compiler errors name their files relative to `cwd`. */
export function formatError(error: unknown, cwd: string): string {
  const colors = colorsFor(process.stderr);
  if (error instanceof CompileError) {
    const all = error.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, cwd, colors));
    return [...all, colors.red(`Found ${plural(all.length, 'error')}.`)].join('\n\n');
  }
  const trace =
    process.env.TSX_PACK_DEBUG && error instanceof Error ? `\n${((error.cause as Error) ?? error).stack}` : '';
  if (error instanceof UserError) return describe({ ...error, where: colors.red(error.where) }) + trace;
  if (codeOf(error) === 'ERR_REQUIRE_ESM' && !process.features.require_module) {
    const problem = `this needs a Node that can require ES modules, and Node ${process.versions.node} here cannot.`;
    return describe({ where: colors.red('tsx-pack'), problem, remedy: 'Use a newer Node.' }) + trace;
  }
  const remedy = /^E[A-Z]+$/.test(codeOf(error) ?? '')
    ? 'Check the path, its permissions and the free space.'
    : 'This may be a fault in tsx-pack. TSX_PACK_DEBUG=1 shows where it arose.';
  return describe({ where: colors.red('tsx-pack'), problem: messageOf(error), remedy }) + trace;
}

export function formatWarning(warning: Warning): string {
  return `${colorsFor(process.stderr).yellow('warning')} ${describe(warning)}`;
}
