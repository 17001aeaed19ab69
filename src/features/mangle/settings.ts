import path from 'node:path';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { toList } from '../../stages/project/options/specs/spec';
import { relativeTo } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import { readStore, type Store } from './store';

/** Which properties are mangled. The fields are those of Terser's `mangle.properties`. */
export interface Settings {
  /** Without it, all but those of the language and the DOM. */
  regex?: RegExp;
  reserved: ReadonlySet<string>;
  keepQuoted: boolean | 'strict';
  onlyStored: boolean;
  builtins: boolean;
}

type Layer = Record<string, unknown> | false | undefined;

/** microbundle takes `{ regex }`, `{ properties: { regex } }` and `{ mangle: { properties: { regex } } }`. */
function propertiesIn(value: unknown): Layer {
  if (!isRecord(value)) return undefined;
  if (value.mangle === false || value.properties === false) return false;
  const inner = propertiesIn(value.mangle);
  const { regex, reserved, properties } = value;
  if (!inner && !properties && !regex && !reserved) return inner;
  return {
    ...(regex ? { regex } : {}),
    ...(reserved ? { reserved } : {}),
    ...inner,
    ...(isRecord(properties) && properties),
    ...(properties ? { properties: true } : {}),
  };
}

function toRegExp(regex: unknown, where: string): RegExp | undefined {
  if (regex === undefined || regex === null) return undefined;
  if (regex instanceof RegExp) return new RegExp(regex.source, regex.flags.replace(/[gy]/g, ''));
  const remedy = 'Give a regular expression as a string, such as "^_".';
  if (typeof regex !== 'string') throw new UserError(where, `"regex" cannot be ${JSON.stringify(regex)}.`, remedy);
  try {
    return new RegExp(regex);
  } catch (cause) {
    throw new UserError(where, `"regex" is no pattern: ${messageOf(cause)}`, remedy, { cause });
  }
}

/** The settings from package.json, the file and the option, each winning over the last. Undefined if none asks to mangle. */
export function readSettings(context: BuildContext): { settings: Settings; store: Store } | undefined {
  const { root, pkg, options } = context.project;
  const field = pkg.minify || pkg.mangle;
  const named = [options.mangle, field].find((one) => typeof one === 'string');
  const file = path.resolve(root, named ?? 'mangle.json');
  context.addInput(file);
  if (named !== undefined && !context.exists(file)) {
    const where = named === options.mangle ? 'mangle' : 'package.json';
    throw new UserError(
      where,
      `names ${named} for mangling, which was not found.`,
      'Mend the path. It counts from the project folder.',
    );
  }
  const store = readStore(root, file);
  const layers: [string, Layer][] = [
    ['package.json', propertiesIn(field)],
    [relativeTo(root, file), propertiesIn(store.json.minify ?? store.json.mangle)],
    ['mangle', propertiesIn(options.mangle)],
  ];
  let merged: Record<string, unknown> | undefined;
  let regex: RegExp | undefined;
  for (const [where, layer] of layers) {
    if (layer === undefined) continue;
    merged = layer ? { ...merged, ...layer } : undefined;
    regex = layer ? (toRegExp(layer.regex, where) ?? regex) : undefined;
    if (layer && toList(layer.reserved ?? []).some((name) => typeof name !== 'string')) {
      throw new UserError(where, '"reserved" holds something that is no name.', 'Make it a list of strings.');
    }
  }
  // To mangle every property is rarely meant, so it takes `properties`: `reserved` alone is not enough.
  if (!merged || !(regex || merged.properties)) {
    if (!options.mangle) return undefined;
    const remedy = 'Add "mangle": { "regex": "^_" } to package.json.';
    throw new UserError('mangle', 'is on, but nothing says which properties to shorten.', remedy);
  }
  const settings: Settings = {
    regex,
    reserved: new Set(toList((merged.reserved ?? []) as string[])),
    keepQuoted: merged.keep_quoted === 'strict' ? 'strict' : Boolean(merged.keep_quoted),
    onlyStored: Boolean(merged.only_cache),
    builtins: Boolean(merged.builtins),
  };
  return { settings, store };
}
