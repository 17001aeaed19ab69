import path from 'node:path';
import { compileFunction, runInThisContext } from 'node:vm';
import type { createJiti as CreateJiti } from 'jiti';
import { isTypeScript } from '../file-kinds';
import { isFolder } from '../paths';
import { readText } from '../read-text';

/** What a module's code is given: CommonJS's names, and the two that jiti's transform calls. */
const PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname', 'jitiImport', 'jitiESMResolve'] as const;

export type ModuleBody = (...values: unknown[]) => unknown;

// V8 is slow to let go of compiled scripts, so a watcher must not compile the same text on each build.
const bodies = new Map<string, { text: string; body: ModuleBody }>();

export function jitiFor(root: string, file: string): ReturnType<typeof CreateJiti> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- plain CommonJS never loads it
  const { createJiti } = require('jiti') as typeof import('jiti');
  const modules = path.join(root, 'node_modules');
  // A cached transform saves loading Babel.
  return createJiti(file, { fsCache: isFolder(modules) && path.join(modules, '.cache/jiti') });
}

/** The `@type {import('x')}` of a doc comment is none. */
export const hasDynamicImport = (text: string): boolean => /(?<!@\w+\s+\{[^}\n]*)\bimport\s*\(/.test(text);

export function compilesAsCommonJs(text: string): boolean {
  try {
    return Boolean(compileFunction(text, PARAMETERS.slice(0, 5)));
  } catch {
    return false;
  }
}

function asCommonJs(text: string, filename: string): ModuleBody | undefined {
  if (isTypeScript(filename) || hasDynamicImport(text)) return undefined;
  try {
    return compileFunction(text, [...PARAMETERS], { filename }) as ModuleBody;
  } catch {
    return undefined;
  }
}

function transformed(root: string, source: string, filename: string, async: boolean): ModuleBody {
  const code = jitiFor(root, filename).transform({ source, filename, async, ts: isTypeScript(filename) });
  const failure = /^exports\.__JITI_ERROR__ = (.*)/.exec(code)?.[1];
  if (failure !== undefined) {
    const { message, line } = JSON.parse(failure) as { message: string; line: number };
    const error = new SyntaxError(message.replace(`${filename}:`, '').trim());
    throw Object.assign(error, { stack: `${error.message}\n    at ${filename}:${line}` });
  }
  const wrapped = `(${async ? 'async ' : ''}function (${PARAMETERS.join()}) {${code}\n})`;
  return runInThisContext(wrapped, { filename }) as ModuleBody;
}

/** A file as a function to call. Its syntax decides what kind of module it is, whatever package.json's `type` says. */
export function compileModule(root: string, file: string, async: boolean): ModuleBody {
  const text = readText(file);
  const key = `${async} ${file}`;
  const known = bodies.get(key);
  if (known?.text === text) return known.body;
  const body = asCommonJs(text, file) ?? transformed(root, text, file, async);
  bodies.set(key, { text, body });
  return body;
}
