import path from 'node:path';
import type { Program } from 'estree';
import type MagicString from 'magic-string';
import type { PluginContext } from 'rollup';
import { findGlobals, isDeclaredIn, spanOf } from '../../../base/ast';
import { linksOf } from '../../../base/module-links';
import { countNames } from '../../../base/walk';
import { runOrder } from '../order/graph';

// Under `preserveModules`, Rollup takes a namespace from its module's file. In that file itself, it uses the variable
// and declares none. That happens after `export * as self from './self'`, or the same by way of other modules.

/** What Rollup may call a module's namespace in that module: its file, its folder, or an import of it. */
export function ownNamespaceNames(rollup: PluginContext, id: string): string[] {
  const importsOf = (one: string): readonly string[] => rollup.getModuleInfo(one)?.importedIds ?? [];
  const codeOf = (one: string): string => rollup.getModuleInfo(one)?.code ?? '';
  const takers = rollup.getModuleInfo(id)?.importers.filter((one) => /\*\s*as\b/.test(codeOf(one))) ?? [];
  const reached = takers.length > 0 ? runOrder(importsOf(id), importsOf) : [];
  if (!reached.includes(id)) return [];
  const imports = [id, ...takers].flatMap((one) => [
    ...linksOf(rollup.parse(codeOf(one), { jsx: true })).imports.keys(),
  ]);
  return [path.parse(id).name, path.basename(path.dirname(id)), ...imports];
}

/** Names that differ only in what Rollup changes to make them legal and unique come out the same. */
const stemOf = (name: string): string => name.replace(/\$\w+$|[\W_]/g, '').toLowerCase();

interface OwnFile {
  fileName: string;
  format: string;
  /** The module's code and tree before linking. */
  source: { ast: Program; code: string };
}

/** Declares the variable that a file uses for its own namespace, if it has one among `names`. */
export function declareOwnNamespace(text: MagicString, ast: Program, names: readonly string[], file: OwnFile): void {
  const stems = new Set(names.map(stemOf));
  const exported = new Set<unknown>(linksOf(ast).exports.values());
  const isMissing = (name: string): boolean =>
    findGlobals(ast, text.original, [name]).length > 0
      ? findGlobals(file.source.ast, file.source.code, [name]).length === 0 &&
        !/^(exports|require|module|Object|Promise)$/.test(name)
      : exported.has(name) && name !== 'default' && !isDeclaredIn([ast], name);
  const variable = [...countNames(ast).keys()].find((name) => stems.has(stemOf(name)) && isMissing(name));
  const first = ast.body.find((node) => !('directive' in node));
  if (variable === undefined || !first) return;
  const self = JSON.stringify(`./${path.posix.basename(file.fileName)}`);
  if (file.format === 'es') text.append(`\nimport * as ${variable} from ${self};`);
  else text.prependLeft(spanOf(first).start, `var ${variable} = exports;\n`);
}
