import { readFileSync } from 'node:fs';
import { UserError } from '../../base/errors';
import { relativeTo, statOf } from '../../base/paths';
import { decodeText, isRecord, readJson } from '../../base/read-text';

/** mangle.json: Terser's name cache under `props.props`, each key behind a `$`, and whatever else the user keeps there. */
export interface Store {
  file: string;
  /** Empty when there is no file yet. */
  text: string;
  json: Record<string, unknown>;
  names: ReadonlyMap<string, string>;
}

export function readStore(root: string, file: string): Store {
  if (!statOf(file)) return { file, text: '', json: {}, names: new Map() };
  const refuse = (problem: string): never => {
    const remedy =
      'Restore the file from version control. Names are stored as { "props": { "props": { "$_long": "_a" } } }.';
    throw new UserError(relativeTo(root, file), problem, remedy);
  };
  const objectAt = (value: unknown, label: string): Record<string, unknown> =>
    value === undefined ? {} : isRecord(value) ? value : refuse(`${label} is not an object.`);
  const json = objectAt(readJson(root, file), 'its content');
  const stored = objectAt(objectAt(json.props, '"props"').props, '"props.props"');
  const names = new Map<string, string>();
  for (const [key, name] of Object.entries(stored)) {
    if (!key.startsWith('$')) refuse(`the key "${key}" lacks its "$".`);
    if (typeof name === 'string' && /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)) names.set(key.slice(1), name);
    else refuse(`"${key}" cannot be ${JSON.stringify(name)}: that is no property name.`);
  }
  const bytes = readFileSync(file);
  return { file, text: (bytes[0] === 0xef ? '\uFEFF' : '') + decodeText(bytes), json, names };
}

/** The file's text with further names, in its own layout. */
export async function withNames({ text, json }: Store, added: ReadonlyMap<string, string>): Promise<string> {
  const { applyEdits, findNodeAtLocation, modify, parseTree } = await import('jsonc-parser');
  const mark = text.startsWith('\uFEFF') ? '\uFEFF' : '';
  const pairs = [...added].map(([name, short]) => [`$${name}`, short] as const);
  const body = text.slice(mark.length) || '{}\n';
  const tree = parseTree(body);
  const last = tree && findNodeAtLocation(tree, ['props', 'props'])?.children?.at(-1);
  if (last) {
    const gap = body.slice(body.slice(0, last.offset).trimEnd().length, last.offset);
    const lines = pairs.map(([key, short]) => `,${gap}${JSON.stringify(key)}: ${JSON.stringify(short)}`);
    return mark + applyEdits(body, [{ offset: last.offset + last.length, length: 0, content: lines.join('') }]);
  }
  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { eol, insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  const props = Object.fromEntries(pairs);
  const edits = json.props
    ? modify(body, ['props', 'props'], props, { formattingOptions })
    : modify(body, ['props'], { props }, { formattingOptions });
  return mark + applyEdits(body, edits);
}
