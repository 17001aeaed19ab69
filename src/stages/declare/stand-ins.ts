import { isRecord } from '../../base/read-text';
import { isStylesheet } from '../../base/imported-files';
import { mentions } from './bindings';
import type { Declaration, Edit } from './declaration';
import { hasModifier, marksModule, type Statement } from './statements';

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

/** How well `declare module '<pattern>'` fits a specifier; -1 for not at all. */
export function fitOf(pattern: string, specifier: string): number {
  const [head = '', tail] = pattern.split('*');
  if (tail === undefined) return pattern === specifier ? Infinity : -1;
  return specifier.startsWith(head) && specifier.slice(head.length).endsWith(tail) ? head.length : -1;
}

/** The edits that let a statement from inside a block stand at the top of a file. */
export function lifting(statement: Statement): Edit[] {
  const { keyword, modifiers, start } = statement;
  const needsNone = ['import', 'export', 'interface', 'type'].includes(keyword) || modifiers.length > 0;
  return needsNone ? [] : [{ start, end: start, text: 'declare ' }];
}

/** The body of `declare module '*.svg'` as a module of its own, with the types beside the block that it uses. */
export function declareFromBlock(file: Declaration, block: Statement): string {
  const body = block.body ?? [];
  const used = mentions(block.tokens);
  const beside = file.statements.filter(({ body: inner, names }) => !inner && names.some((name) => used.has(name)));
  const lines = [...beside, ...body].map((statement) => {
    const isImplicit = !body.some(marksModule) && body.includes(statement) && !hasModifier(statement, 'export');
    const prefix = isImplicit ? 'export ' : (lifting(statement)[0]?.text ?? '');
    return `${prefix}${file.text.slice(statement.start, statement.end)}\n`;
  });
  return lines.join('');
}
