import path from 'node:path';
import type { FunctionPluginHooks, Plugin, StringFilter } from 'rollup';
import { toList } from '../../project/options/specs/spec';

export type HookName = keyof FunctionPluginHooks | 'banner' | 'footer' | 'intro' | 'outro';

/** One plugin's handler of a hook. */
export interface Hook {
  plugin: Plugin;
  run(this: unknown, ...args: unknown[]): unknown;
  /** Undefined where the hook has no `filter`. */
  accepts?(id: string, code?: string): boolean;
}

interface Given {
  handler: Hook['run'] | string;
  order?: 'pre' | 'post' | null;
  filter?: { id?: StringFilter; code?: StringFilter };
}

type Pattern = string | RegExp;

function matchesId(pattern: Pattern, id: string): boolean {
  const slashed = id.replaceAll(path.sep, '/');
  if (pattern instanceof RegExp) return slashed.search(pattern) >= 0;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few filters are globs
  const { isMatch } = require('picomatch') as typeof import('picomatch');
  const glob = pattern.startsWith('**') ? pattern : path.resolve(pattern).replaceAll(path.sep, '/');
  return isMatch(slashed, glob, { dot: true });
}

function matchesCode(pattern: Pattern, code: string): boolean {
  return pattern instanceof RegExp ? code.search(pattern) >= 0 : code.includes(pattern);
}

function passes(filter: StringFilter | undefined, matches: (pattern: Pattern) => boolean): boolean {
  if (filter === undefined) return true;
  const isShort = typeof filter === 'string' || filter instanceof RegExp || Array.isArray(filter);
  const { include, exclude } = isShort ? { include: filter, exclude: undefined } : filter;
  return !toList(exclude).some(matches) && (toList(include).length === 0 || toList(include).some(matches));
}

/** The handlers of a hook, in the order in which Rollup calls them. */
export function hooksNamed(plugins: readonly Plugin[], name: HookName): Hook[] {
  const ordered: Record<'pre' | 'normal' | 'post', Hook[]> = { pre: [], normal: [], post: [] };
  for (const plugin of plugins) {
    const hook = plugin[name] as Given | Given['handler'] | undefined;
    if (!hook) continue;
    const { handler, order, filter }: Given = typeof hook === 'object' ? hook : { handler: hook };
    const accepts: Hook['accepts'] =
      filter &&
      ((id, code = '') =>
        passes(filter.id, (one) => matchesId(one, id)) && passes(filter.code, (one) => matchesCode(one, code)));
    ordered[order ?? 'normal'].push({ plugin, run: typeof handler === 'string' ? () => handler : handler, accepts });
  }
  return [...ordered.pre, ...ordered.normal, ...ordered.post];
}

/** Most hooks answer at once, and to await each of them would take longer than their work. */
export function isPending(value: unknown): value is Promise<unknown> {
  return typeof (value as Partial<Promise<unknown>> | null | undefined)?.then === 'function';
}
