// Package managers hoist our dependencies' dependencies next to the project's own `typescript`, whatever their peer
// ranges say. One that would find a version without the classic API (7 or later), a very old one or none, has to get
// the copy that tsx-pack brings. This works on `require` alone, so load a package that has both builds with `require`.
import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';

type ResolveFilename = (request: string, parent?: { filename?: string | null }, ...rest: unknown[]) => string;

/** The versions whose API our dependencies can use. */
const USABLE = /^(5\.|6\.0\.)/;

function findsUsable(from: string): boolean {
  try {
    const manifest = createRequire(from).resolve('typescript/package.json');
    return USABLE.test((JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version);
  } catch {
    return false;
  }
}

/** What the file `from` has to require in place of `request`. */
function redirect(request: string, from: string): string {
  const isAsked = /^typescript($|\/lib\/)/.test(request) && /[\\/]node_modules[\\/]/.test(from);
  if (!isAsked || findsUsable(from)) return request;
  return path.join(path.dirname(require.resolve('typescript/package.json')), request.slice('typescript'.length));
}

/** Redirects every installed package, until the result is called. Leave it on only in a process that is ours. */
export function pinTypeScript(): () => void {
  // Node 20 has no public synchronous hook.
  const loader = Module as unknown as { _resolveFilename: ResolveFilename };
  const resolve = loader._resolveFilename;
  loader._resolveFilename = function (request, parent, ...rest) {
    return resolve.call(this, redirect(request, parent?.filename ?? ''), parent, ...rest);
  };
  return () => void (loader._resolveFilename = resolve);
}

/** Redirects the modules that `load` requires, and no others. */
export function withClassicTypeScript<T>(load: () => T): T {
  const earlier = new Set(Object.keys(require.cache));
  const unpin = pinTypeScript();
  try {
    return load();
  } finally {
    unpin();
    // Some of them ask for TypeScript only when they come to use it.
    for (const [file, loaded] of Object.entries(require.cache)) {
      if (!loaded || earlier.has(file)) continue;
      const own = loaded.require.bind(loaded);
      loaded.require = (request: string): unknown => own(redirect(request, file));
    }
  }
}
