import { applyEdits, createScanner, findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';

export type JsonPath = readonly (string | number)[];

/** One change to a JSON document. */
export type JsonEdit =
  /** Sets a value, and makes the objects on the way. A new key goes last, as does an index past a list's end. */
  | { set: JsonPath; value: unknown }
  | { remove: JsonPath }
  /** Moves a key to the start or the end of its object. */
  | { move: JsonPath; to: 'first' | 'last' };

interface Style {
  newline: string;
  indent: string;
}

const endOf = (node: Node): number => node.offset + node.length;

function splice(text: string, from: number, to: number, content = ''): string {
  return applyEdits(text, [{ offset: from, length: to - from, content }]);
}

function find(text: string, path: JsonPath): Node | undefined {
  const root = parseTree(text, [], { allowTrailingComma: true });
  return root && findNodeAtLocation(root, [...path]);
}

/** What its object or list holds of a value: the property, or the item itself. */
function memberOf(value: Node): Node {
  return value.parent?.type === 'property' ? value.parent : value;
}

function marginAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset - 1) + 1))?.[0] ?? '';
}

function spansLines(text: string, node: Node): boolean {
  return text.slice(node.offset, endOf(node)).includes('\n');
}

/** `margin` is the indentation of the line on which the value starts; without it, the value stays on one line. */
function print(value: unknown, { newline, indent }: Style, margin?: string): string {
  if (margin !== undefined) return JSON.stringify(value, null, indent).replaceAll('\n', newline + margin);
  return JSON.stringify(value, null, 1)
    .replace(/(?<=\[)\n *|\n *(?=\])/g, '')
    .replace(/\n */g, ' ');
}

/** The offset of the comma that follows a member, past any comments. */
function commaAfter(text: string, member: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(member));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

// jsonc-parser's own `modify` prints the lines around an edit again, which would unfold a neighbour written on one line.
function append(text: string, parent: Node, key: string | number, value: unknown, style: Style): string {
  const label = parent.type === 'object' ? `${JSON.stringify(String(key))}: ` : '';
  const last = parent.children?.at(-1);
  if (!last) {
    const outer = marginAt(text, parent.offset);
    const inner = outer + style.indent;
    const member = style.newline + inner + label + print(value, style, inner);
    const comments = text.slice(parent.offset + 1, endOf(parent) - 1).trimEnd();
    return splice(text, parent.offset + 1, endOf(parent) - 1, comments + member + style.newline + outer);
  }
  if (!text.slice(parent.offset, last.offset).includes('\n')) {
    return splice(text, endOf(last), endOf(last), `, ${label}${print(value, style)}`);
  }
  const margin = marginAt(text, last.offset);
  const comma = commaAfter(text, last);
  const after = comma === undefined ? endOf(last) : comma + 1;
  // A comment at the end of the last member's line stays with that member.
  const at = after + (/^[ \t]*\/\/.*/.exec(text.slice(after))?.[0].length ?? 0);
  const member = style.newline + margin + label + print(value, style, margin);
  if (comma !== undefined) return splice(text, at, at, `${member},`);
  return splice(splice(text, at, at, member), after, after, ',');
}

function set(text: string, path: JsonPath, value: unknown, style: Style): string {
  const old = find(text, path);
  if (old) {
    const unfolds = old.children?.length ? spansLines(text, old) : spansLines(text, memberOf(old).parent ?? old);
    return splice(text, old.offset, endOf(old), print(value, style, unfolds ? marginAt(text, old.offset) : undefined));
  }
  const key = path.at(-1);
  if (key === undefined) return text + print(value, style, '') + style.newline;
  const parent = find(text, path.slice(0, -1));
  const isList = typeof key === 'number';
  if (parent?.type === (isList ? 'array' : 'object')) return append(text, parent, key, value, style);
  return set(text, path.slice(0, -1), isList ? [value] : { [key]: value }, style);
}

function remove(text: string, path: JsonPath): string {
  const value = find(text, path);
  const member = value && memberOf(value);
  const siblings = member?.parent?.children;
  if (!member || !siblings) return text;
  const comma = commaAfter(text, member);
  const before = siblings[siblings.indexOf(member) - 1];
  const space = /(\r?\n)?[ \t]*$/.exec(text.slice(Math.max(0, member.offset - 200), member.offset))?.[0] ?? '';
  const rest = text.slice(comma === undefined ? endOf(member) : comma + 1);
  const ownsLine = space.includes('\n') && /^[ \t]*(\/\/.*)?\r?\n/.test(rest);
  let result: string;
  if (ownsLine) result = text.slice(0, member.offset - space.length) + rest.replace(/^.*/, '');
  else if (comma !== undefined) result = text.slice(0, member.offset) + rest.replace(/^[ \t]*/, '');
  else result = text.slice(0, member.offset - (space.includes('\n') ? 0 : space.length)) + rest;
  const dangling = comma === undefined && before ? commaAfter(text, before) : undefined;
  if (dangling !== undefined) return splice(result, dangling, dangling + 1);
  const inside = (member.parent?.offset ?? 0) + 1;
  return result.slice(0, inside) + result.slice(inside).replace(/^\s+(?=[\]}])/, '');
}

/** The members change places, and all that lies between them stays. */
function move(text: string, path: JsonPath, to: 'first' | 'last'): string {
  const value = find(text, path);
  const member = value && memberOf(value);
  const siblings = member?.parent?.children;
  if (!member || !siblings) return text;
  const others = siblings.filter((one) => one !== member);
  const order = to === 'first' ? [member, ...others] : [...others, member];
  const texts = order.map((one) => text.slice(one.offset, endOf(one)));
  return applyEdits(
    text,
    siblings.map(({ offset, length }, at) => ({ offset, length, content: texts[at] ?? '' })),
  );
}

/** Edits JSON, with or without comments, in order. What is added takes the text's indentation and line ends. */
export function editJson(text: string, edits: readonly JsonEdit[]): string {
  const style = { newline: text.includes('\r\n') ? '\r\n' : '\n', indent: /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ' };
  return edits.reduce((current, edit) => {
    if ('set' in edit) return set(current, edit.set, edit.value, style);
    return 'remove' in edit ? remove(current, edit.remove) : move(current, edit.move, edit.to);
  }, text);
}
