import { UserError } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import type { OutputFile } from '../../base/outputs';
import { isRecord, readJson } from '../../base/read-text';
import { UserFile } from '../../base/user-file';

/** mangle.json: Terser's name cache under `props.props`, each key behind a `$`, and whatever else the user keeps there. */
export interface Store {
  file: string;
  /** As it was when the build began. */
  stored: UserFile;
  json: Record<string, unknown>;
  names: ReadonlyMap<string, string>;
}

export function readStore(root: string, file: string): Store {
  const stored = new UserFile(root, file);
  if (stored.text === undefined) return { file, stored, json: {}, names: new Map() };
  const refuse = (problem: string): never => {
    const remedy =
      'Restore the file from version control. Names are stored as { "props": { "props": { "$_long": "_a" } } }.';
    throw new UserError(relativeTo(root, file), problem, remedy);
  };
  const objectAt = (value: unknown, label: string): Record<string, unknown> =>
    value === undefined ? {} : isRecord(value) ? value : refuse(`${label} is not an object.`);
  const json = objectAt(readJson(root, file), 'its content');
  const props = objectAt(objectAt(json.props, '"props"').props, '"props.props"');
  const names = new Map<string, string>();
  for (const [key, name] of Object.entries(props)) {
    if (!key.startsWith('$')) refuse(`the key "${key}" lacks its "$".`);
    if (typeof name === 'string' && /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)) names.set(key.slice(1), name);
    else refuse(`"${key}" cannot be ${JSON.stringify(name)}: that is no property name.`);
  }
  return { file, stored, json, names };
}

/** A build's files have the names that were stored when it began, so they must not ship beside others. */
export function refuseIfChanged({ stored: { root }, file, names }: Store): void {
  const now = readStore(root, file).names;
  if (now.size === names.size && [...names].every(([name, short]) => now.get(name) === short)) return;
  throw new UserError(relativeTo(root, file), 'was changed while the build ran.', 'Build again.');
}

/** The file with further names, in its own layout. */
export async function withNames({ stored, json }: Store, added: ReadonlyMap<string, string>): Promise<OutputFile> {
  const { applyEdits, findNodeAtLocation, modify, parseTree } = await import('jsonc-parser');
  const pairs = [...added].map(([name, short]) => [`$${name}`, short] as const);
  const body = stored.text ?? '{}\n';
  const tree = parseTree(body);
  const last = tree && findNodeAtLocation(tree, ['props', 'props'])?.children?.at(-1);
  if (last) {
    const gap = body.slice(body.slice(0, last.offset).trimEnd().length, last.offset);
    const lines = pairs.map(([key, short]) => `,${gap}${JSON.stringify(key)}: ${JSON.stringify(short)}`);
    return stored.rewritten(
      applyEdits(body, [{ offset: last.offset + last.length, length: 0, content: lines.join('') }]),
    );
  }
  const eol = body.includes('\r\n') ? '\r\n' : '\n';
  const indent = /^[ \t]+(?=")/m.exec(body)?.[0] ?? '  ';
  const formattingOptions = { eol, insertSpaces: !indent.includes('\t'), tabSize: indent.length };
  const props = Object.fromEntries(pairs);
  const edits = json.props
    ? modify(body, ['props', 'props'], props, { formattingOptions })
    : modify(body, ['props'], { props }, { formattingOptions });
  return stored.rewritten(applyEdits(body, edits));
}
