import type { Plugin } from 'rollup';
import { isJavaScript, isTypeScript } from '../../../base/file-kinds';
import { edit, type Edited } from '../../../base/ast';
import type { JobContext } from '../job/context';
import { isStandalone } from '../job/externals';
import { setsEnvLate } from '../job/late-env';
import { IMPORT_IN_EXPRESSION, findUses, type Use } from '../../../base/global-reads';

const NODE_ENV = 'process.env.NODE_ENV';

/** Code without this calls neither `require` nor `import()`. A word after `require` shows it to be prose. */
const MAY_LOAD = /\brequire\b(?! \w)|\bimport\s*\(/;

/** The code for a value of `define`. A key that starts with `@` gives code, as in microbundle. */
export function codeFor(key: string, value: unknown): string {
  if (key.startsWith('@')) return /^[\w$.]+$/.test(String(value)) ? String(value) : `(${String(value)})`;
  if (typeof value === 'bigint') return `(${value}n)`;
  const code =
    typeof value === 'number' || value instanceof RegExp ? String(value) : (JSON.stringify(value) ?? 'undefined');
  return /^("|true$|false$|null$)/.test(code) ? code : `(${code})`;
}

function replacementsFor({ project, job }: JobContext): Map<string, string> {
  const replacements = new Map<string, string>();
  if (job.env) {
    const env = JSON.stringify(job.env);
    replacements.set(NODE_ENV, env);
    if (isStandalone(job) && job.target === 'browser') {
      replacements.set('process.env', `(typeof process === "undefined" ? { NODE_ENV: ${env} } : process.env)`);
    }
  }
  for (const [key, value] of Object.entries(project.options.define ?? {})) {
    replacements.set(key.replace(/^@/, ''), codeFor(key, value));
  }
  return replacements;
}

type Change = [start: number, end: number, text: string];

/**
 * The code with spaces after each new text, so that nothing moves and no source map has to be made and joined. Rolldown
 * prints code anew, and so drops them. Undefined if a text does not fit.
 */
function inPlace(code: string, changes: readonly Change[]): string | undefined {
  const fits = ([start, end, text]: Change): boolean =>
    text.length <= end - start && !`${text}${code.slice(start, end)}`.includes('\n');
  if (!changes.every(fits)) return undefined;
  return changes.reduce(
    (all, [start, end, text]) => all.slice(0, start) + text.padEnd(end - start) + all.slice(end),
    code,
  );
}

function changesFor(places: readonly Use[][], replacements: ReadonlyMap<string, string>): Change[] {
  return places.flatMap((uses): Change[] => {
    const use = uses.findLast(({ name }) => replacements.has(name));
    if (!use?.isRead) return [];
    const { name, start, end } = use;
    const value = replacements.get(name) ?? name;
    // Without semicolons, a line that now starts with a parenthesis would call the one before it.
    const guard = use.opensStatement && value.startsWith('(') ? ';' : '';
    return [[start, end, guard + (use.isShorthand ? `${name}: ` : '') + value]];
  });
}

const applied = (code: string, changes: readonly Change[]): Edited =>
  edit(code, (text) => changes.forEach((change) => text.update(...change)));

/** Replaces real reads of `process.env.NODE_ENV` and of what `define` names: no assignment, string or local. */
export function replace(context: JobContext): Plugin {
  const replacements = replacementsFor(context);
  const keys = [...replacements.keys()].map((key) => key.split('.'));
  const isLate = setsEnvLate(context);
  return {
    name: 'replace',
    transform(code, id) {
      const roots = new Set(
        keys.filter((parts) => parts.every((part) => code.includes(part))).map(([root = '']) => root),
      );
      if (roots.size === 0 || !(isJavaScript(id) || isTypeScript(id))) return null;
      const places = context.memo(`replace:${[...roots]}:${id}`, code, () =>
        findUses(this.parse(code, { allowReturnOutsideFunction: true }), code, [...roots]),
      );
      // The environment may decide what such a module loads, so linking has to know it.
      const canWait = isLate && !MAY_LOAD.test(code);
      const changes = changesFor(places, replacements).filter(
        ([start, end]) => !canWait || code.slice(start, end) !== NODE_ENV,
      );
      const padded = context.linker === 'rolldown' ? inPlace(code, changes) : undefined;
      if (padded === undefined) return applied(code, changes);
      // Of what a module links to, only an `import()` and `import.meta` can hold a global.
      return { code: padded, map: null, keepsLinks: !IMPORT_IN_EXPRESSION.test(code) };
    },
    ...(isLate && {
      renderChunk(code) {
        if (!code.includes(NODE_ENV)) return null;
        const env = new Map([...replacements].filter(([name]) => name === NODE_ENV));
        return applied(code, changesFor(findUses(this.parse(code), code, ['process']), env));
      },
    }),
  };
}
