import type { BlockStatement, Node, Program, Statement } from 'estree';
import type MagicString from 'magic-string';
import { isDeclaredIn, isFunction, nodesAt, spanOf } from '../../../base/ast';
import { countNames } from '../../../base/walk';
import { isNamed } from './chunk-body';
import { shebangIn } from '../job/directive';

// Where two modules have a `parse`, the linker calls one `parse$1`. The variable keeps that name, and the function gets
// its own back. One that is only ever called cannot be asked for its name, and stays as it is.

/** The second form starts at the `=` and looks back, which is far quicker than to try every word. */
const MAY_BE_RENAMED =
  /\bfunction\b[\s*]*([\w$]+\$\w+)| = (?<=(?<![\w$.])([\w$]+\$\w+) = )(?=async\b|function\b|\(|[\w$]+ =>)/g;

const NO_EFFECTS = '__NO_SIDE_EFFECTS__';

type Block = Program | BlockStatement;

export interface Renamed {
  variable: string;
  /** What the source calls it. */
  name: string;
  at: number;
}

/** How a chunk is loaded, which decides the ways to give a name. */
export interface ChunkTraits {
  /** A consumer's bundler should still be able to drop the function. */
  isTreeShaken: boolean;
  /** Another chunk may call its functions before its first statement has run. */
  isEnteredEarly: boolean;
  isMinified: boolean;
}

/** `parse` for `parse$1`, which is how both linkers tell two variables of one name apart. */
export const withoutNumber = (name: string): string => name.replace(/(?<=.)\$\w+$/, '');

/** The functions that may have been renamed and are used as values. `isWrittenSo` tells a name that a source has. */
export function renamedFunctions(code: string, isWrittenSo: (name: string) => boolean): Renamed[] {
  return [...code.matchAll(MAY_BE_RENAMED)].flatMap(({ 0: whole, 1: declared, 2: assigned, index }) => {
    const variable = declared ?? assigned ?? '';
    const at = declared ? index + whole.lastIndexOf(variable) : index - variable.length;
    const text = variable.replaceAll('$', '\\$');
    const uses = code.matchAll(new RegExp(`(?<=new )${text}\\b|${text}(?![\\w$(])`, 'g'));
    const isValue = [...uses].some((use) => use.index !== at);
    return isValue && !isWrittenSo(variable) ? { variable, name: withoutNumber(variable), at } : [];
  });
}

/** A function without a name takes that of its key. Unlike a name of its own, this hides no variable from its code. */
function nameByKey(text: MagicString, node: Node, name: string, traits: ChunkTraits): void {
  const { start, end } = spanOf(node);
  const [open, close] = traits.isTreeShaken ? ['/*#__PURE__*/(function () { return ', '; })()'] : ['', ''];
  // Terser would take the function out of a plain object again.
  const [before, after] = traits.isMinified ? ['[', '].pop()'] : ['', ''];
  text.prependRight(start, `${open}${before}{ ${name}: `).appendLeft(end, ` }${after}.${name}${close}`);
}

/** Where the text starts that leads up to a statement of a block: its comments, which may be meant for it. */
function leadOf({ original }: MagicString, block: Block, index: number): number {
  const before = block.body[index - 1];
  if (before) return spanOf(before).end;
  return block.type === 'Program' ? shebangIn(original).length : spanOf(block).start + 1;
}

function nameValue(text: MagicString, value: Node, name: string, traits: ChunkTraits): void {
  const { start, end } = spanOf(value);
  const [keyword] = /^(async\s+)?function\b(\s*\*)?/.exec(text.original.slice(start, end)) ?? [];
  if (keyword && !countNames(value).has(name)) text.appendLeft(start + keyword.length, ` ${name}`);
  else nameByKey(text, value, name, traits);
}

/** `function parse$1() {}` becomes `var parse$1 = function parse() {}`, at the top of its block, as it was hoisted. */
function nameDeclaration(
  text: MagicString,
  node: Node,
  block: Block,
  { variable, name, at }: Renamed,
  traits: ChunkTraits,
): void {
  const { start, end } = spanOf(node);
  const isFree = !countNames(node).has(name);
  text.update(at, at + variable.length, isFree ? name : '');
  if (!isFree) nameByKey(text, node, name, traits);
  const [top, lead] = [topOf(text, block), leadOf(text, block, block.body.indexOf(node as Statement))];
  // Bundlers read that comment before a function, and not before a `var`.
  const isMarked = text.original.slice(lead, start).includes(NO_EFFECTS);
  text.prependRight(isMarked ? lead : start, `var ${variable} = `).appendLeft(end, ';');
  if (lead !== top) text.appendLeft(end, '\n').move(lead, end, top);
}

function topOf(text: MagicString, block: Block): number {
  return leadOf(
    text,
    block,
    block.body.findIndex((node) => !('directive' in node) && node.type !== 'ImportDeclaration'),
  );
}

export function restoreName(text: MagicString, ast: Program, renamed: Renamed, traits: ChunkTraits): void {
  const { variable, name, at } = renamed;
  const [id, parent, ...above] = nodesAt(ast, at);
  if (!isNamed(id, variable) || !parent) return;
  const value =
    parent.type === 'AssignmentExpression' ? parent.right : parent.type === 'VariableDeclarator' && parent.init;
  if (value && isFunction(value) && !('id' in value && value.id))
    return nameValue(text, value, name, { ...traits, isTreeShaken: traits.isTreeShaken && above.length === 2 });
  const [block, owner] = above;
  if (parent.type !== 'FunctionDeclaration' || (block?.type !== 'Program' && block?.type !== 'BlockStatement')) return;
  const canBeVariable = owner ? isFunction(owner) : !traits.isEnteredEarly;
  if (canBeVariable)
    return nameDeclaration(text, parent, block, renamed, { ...traits, isTreeShaken: traits.isTreeShaken && !owner });
  const object = isDeclaredIn(above, 'Object') ? '({}).constructor' : 'Object';
  text.appendLeft(topOf(text, block), `\n;${object}.defineProperty(${variable}, 'name', { value: '${name}' });`);
}
