import path from 'node:path';
import { isRecord } from '../../base/read-text';
import { isStylesheet } from '../../base/imported-files';
import { bindingsOf, exportsOf } from './bindings';
import { Declaration } from './declaration';

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** The type that TypeScript gives a value in a JSON file. `siblings` are the other items of its array. */
function typeOfJson(value: unknown, indent: string, siblings: readonly string[] = []): string {
  if (Array.isArray(value)) {
    const keys = [...new Set(value.filter(isRecord).flatMap(Object.keys))];
    const items = [...new Set(value.map((item) => typeOfJson(item, indent, keys)))];
    return items.length > 1 ? `(${items.join(' | ')})[]` : `${items[0] ?? 'never'}[]`;
  }
  if (!isRecord(value)) return value === null ? 'null' : typeof value;
  const inner = `${indent}    `;
  const members = [...new Set([...siblings, ...Object.keys(value)])].map((key) => {
    const type = Object.hasOwn(value, key) ? `: ${typeOfJson(value[key], inner)}` : '?: undefined';
    return `${inner}${IDENTIFIER.test(key) ? key : JSON.stringify(key)}${type};\n`;
  });
  return members.length > 0 ? `{\n${members.join('')}${indent}}` : '{}';
}

/** The JSON itself is bundled, so its type is spelled out. */
export function declareJson(value: unknown): string {
  const keys = Object.keys(isRecord(value) ? value : {}).filter((key) => IDENTIFIER.test(key) && key !== 'default');
  const named = keys.map(
    (key) => `declare const _${key}: (typeof json)[${JSON.stringify(key)}];\nexport { _${key} as ${key} };\n`,
  );
  return `declare const json: ${typeOfJson(value, '')};\nexport default json;\n${named.join('')}`;
}

/** A stylesheet or an asset that the project has no `declare module` for. */
export function declareImportedFile(specifier: string): string {
  return `declare const value: ${isStylesheet(specifier) ? '{ readonly [name: string]: string }' : 'string'};\nexport default value;\n`;
}

/** A module of which nothing is known but the names that are imported from it. */
export function declareUntyped(names: readonly string[]): string {
  const exported = [...new Set(['default', ...names.filter((name) => IDENTIFIER.test(name))])];
  const list = exported.map((name) => `untyped as ${name}`).join(', ');
  return `declare const untyped: any;\ntype untyped = any;\nexport { ${list} };\n`;
}

/** The names that a file imports or re-exports from a module. */
export function importedNames(file: Declaration, specifier: string): string[] {
  const bindings = file.statements.flatMap(bindingsOf).filter(({ from }) => from?.endsWith(path.basename(specifier)));
  return bindings.map(({ inner }) => inner);
}

/** The default import of a CommonJS package that declares none is the whole package. Our copy has to say so. */
export function declareWholeAsDefault(file: Declaration, imported: readonly string[]): Declaration | undefined {
  if (!imported.includes('default') || file.hasAssignment) return undefined;
  if (exportsOf(file.statements).some(({ outer }) => outer === 'default')) return undefined;
  const from = JSON.stringify(file.source);
  const text = `import * as whole from ${from};\nexport * from ${from};\nexport default whole;\n`;
  return new Declaration(file.source.replace(/\.d\.\w+$/, '.default.d.ts'), text);
}
