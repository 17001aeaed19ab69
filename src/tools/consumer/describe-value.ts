import { types } from 'node:util';

/** What `typeof` says, but finer. An `arrow` is any function that `new` refuses, and a `class` one that needs `new`. */
export type Kind = 'class' | 'function' | 'arrow' | 'array' | 'null' | 'object' | 'undefined' | Primitive;
type Primitive = 'string' | 'number' | 'bigint' | 'boolean' | 'symbol';

/** What a consumer gets from loading a module. */
export interface Exported {
  /** `namespace` is an ES module's. CommonJS gives an object with `__esModule`, a `plain` one, or some other `value`. */
  shape: 'namespace' | 'flagged' | 'plain' | 'value';
  /** Of the whole, as for a function that is assigned to `module.exports`. */
  kind: Kind;
  names: string[];
  /** Of each name, in the same order. */
  kinds: Kind[];
}

function kindOf(value: unknown): Kind {
  if (typeof value !== 'function') return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  if (/^class\b/.test(Function.prototype.toString.call(value))) return 'class';
  try {
    // This asks whether it is a constructor, without calling it.
    Reflect.construct(Object, [], value);
    return 'function';
  } catch {
    return 'arrow';
  }
}

/** `withKinds` runs the module's getters, so it is for callers that do not mind what those may print or load. */
export function describeValue(loaded: unknown, withKinds: boolean): Exported {
  const value = Object(loaded) as Record<string, unknown>;
  const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
  const ofCommonJs = value.__esModule ? 'flagged' : isPlain ? 'plain' : 'value';
  const shape = types.isModuleNamespaceObject(value) ? 'namespace' : ofCommonJs;
  const names = (shape === 'value' ? Object.getOwnPropertyNames(value) : Object.keys(value)).filter(
    (name) => name !== '__esModule' && name !== 'module.exports',
  );
  const kindAt = (name: string): Kind => {
    try {
      return kindOf(value[name]);
    } catch {
      return 'undefined';
    }
  };
  return { shape, kind: kindOf(loaded), names, kinds: withKinds ? names.map(kindAt) : [] };
}
