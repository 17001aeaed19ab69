import { readFileSync } from 'node:fs';
import Module from 'node:module';
import path from 'node:path';

type ResolveFilename = (request: string, parent?: { filename?: string | null }, ...rest: unknown[]) => string;

/** The versions whose API typescript-eslint and rollup-plugin-dts can use. */
const USABLE = /^(5\.|6\.0\.)/;

let pinned = false;

/**
 * From now on, an installed package that requires `typescript` and would find a version without the classic API
 * (7 or later), a very old one or none, gets the copy that tsx-pack brings. Package managers hoist our dependencies'
 * dependencies next to the project's own `typescript`, whatever their peer ranges say.
 *
 * It works on `require` alone, so load a package that has both builds with `require`.
 */
export function pinTypeScript(): void {
  if (pinned) return;
  pinned = true;
  // Node 20 has no public synchronous hook.
  const loader = Module as unknown as { _resolveFilename: ResolveFilename };
  const resolve = loader._resolveFilename;
  const own = path.dirname(require.resolve('typescript/package.json'));
  const verdicts = new Map<string, boolean>();

  const isUsable = (manifest: string): boolean => {
    if (!verdicts.has(manifest)) {
      verdicts.set(manifest, USABLE.test((JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version));
    }
    return verdicts.get(manifest) ?? false;
  };

  loader._resolveFilename = function (request, parent, ...rest) {
    const isAsked = /^typescript($|\/lib\/)/.test(request) && /[\\/]node_modules[\\/]/.test(parent?.filename ?? '');
    const keepsTheirs = (): boolean => {
      try {
        return isUsable(resolve.call(this, 'typescript/package.json', parent, ...rest));
      } catch {
        return false;
      }
    };
    const target = isAsked && !keepsTheirs() ? path.join(own, request.slice('typescript'.length)) : request;
    return resolve.call(this, target, parent, ...rest);
  };
}
