// Runs in Vitest's workers, for the modules that built.ts writes.
import { createRequire, isBuiltin } from 'node:module';

type Namespace = Record<string, unknown>;
type Body = (exports: unknown, require: unknown, module: { exports: unknown }) => void;

/** What Node has already loaded for a specifier, if anything. */
function loadedByNode(require: NodeJS.Require, specifier: string): Namespace | undefined {
  try {
    return (
      isBuiltin(specifier) ? require(specifier) : require.cache[require.resolve(specifier)]?.exports
    ) as Namespace;
  } catch {
    return undefined;
  }
}

/** What `require` gives for a module that Vitest has imported: the real thing, unless that is a mock or an ES module. */
function asRequired(namespace: Namespace, real: Namespace | undefined): unknown {
  const isSame = (key: string): boolean =>
    key === 'module.exports' ||
    Object.is(namespace[key], real?.[key]) ||
    (key === 'default' && namespace[key] === real);
  if (real !== undefined && Object.keys(namespace).every(isSame)) return real;
  return new Proxy(namespace, { get: (target, key) => key === '__esModule' || Reflect.get(target, key) });
}

/** Gives a function that runs a CommonJS file on its first call. `known` has each import's namespace, or its loader. */
export function loader(file: string, body: Body, known: [string, Namespace | (() => unknown)][]): () => unknown {
  const native = createRequire(file);
  const imports = new Map(known);
  const require = (specifier: string): unknown => {
    const found = imports.get(specifier);
    if (found === undefined) return native(specifier);
    return typeof found === 'function' ? found() : asRequired(found, loadedByNode(native, specifier));
  };
  let module: { exports: unknown } | undefined;
  return () => {
    if (!module) {
      module = { exports: {} };
      body.call(module.exports, module.exports, Object.assign(require, native), module);
    }
    return module.exports;
  };
}

/** Gives a module of Vite's the exports of a CommonJS file. They can be defined anew, which `vi.spyOn` does. */
export function expose(exports: Namespace, target: object): void {
  const define = (key: string, get: () => unknown): void =>
    void Object.defineProperty(target, key, { get, enumerable: true, configurable: true });
  const names = Object.keys(Object(exports) as object).filter((key) => key !== '__esModule');
  for (const key of names) define(key, () => exports[key]);
  // `import * as all` shows the same names as from the source.
  if (!names.includes('default') && !exports?.__esModule) {
    Object.defineProperty(target, 'default', { value: exports, configurable: true, writable: true });
  }
}
