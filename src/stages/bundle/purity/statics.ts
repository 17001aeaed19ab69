import type { Class, Node, Program } from 'estree';
import type MagicString from 'magic-string';
import { spanOf } from '../../../base/ast';
import { boundBy, isFunction } from '../../../base/walk';
import { isMarkedPure } from '../babel/pure-calls';
import type { Loaded, Step } from './loading';
import { userFinder } from './users';

/** A class, a namespace or an enum, with the statements that fill it in. A bundler has to keep such statements. */
export interface Group {
  name: string;
  head: Node;
  start: number;
  end: number;
}

/** A class as Rollup, the compiler or Babel writes it. */
function isClass(node: Node | undefined, code: string): boolean {
  if (node?.type === 'AssignmentExpression') return isClass(node.right, code);
  if (node?.type === 'SequenceExpression') return node.expressions.some((one) => isClass(one, code));
  if (node?.type !== 'CallExpression') return node?.type === 'ClassExpression';
  return isMarkedPure(code, spanOf(node).start);
}

function nameOfHead(node: Node, code: string): string | undefined {
  if (node.type === 'ClassDeclaration') return node.id.name;
  const [only, second] = node.type === 'VariableDeclaration' ? node.declarations : [];
  return only?.id.type === 'Identifier' && !second && (!only.init || isClass(only.init, code))
    ? only.id.name
    : undefined;
}

/** Whether a declaration by itself runs code that a bundler would keep. */
function runsCode(node: Node): boolean {
  const value = node.type === 'VariableDeclaration' ? node.declarations[0]?.init : node;
  if (value?.type === 'SequenceExpression') return true;
  const members = value?.type.startsWith('Class') ? (value as Class).body.body : [];
  return members.some(
    (one) =>
      one.type === 'StaticBlock' ||
      (one.type === 'PropertyDefinition' &&
        one.static &&
        one.value &&
        one.value.type !== 'Literal' &&
        !isFunction(one.value)),
  );
}

/** Babel puts the private members of a class between the statements that set its fields. */
const isHelping = (node: Node): boolean =>
  /^(Function|Variable)Declaration$/.test(node.type) && boundBy(node).every((name) => name.startsWith('_'));

/** Whether a chunk may have a group, and so needs a dry run for them. */
export function mayHaveGroups({ body }: Program, code: string): boolean {
  const fills = (node: Node | undefined): boolean =>
    node !== undefined && (node.type === 'ExpressionStatement' || isHelping(node));
  return body.some((node, at) => nameOfHead(node, code) !== undefined && (runsCode(node) || fills(body[at + 1])));
}

/** The groups that change nothing but themselves, and variables that only they use. */
export function findGroups(ast: Program, { scope, steps }: Loaded): Group[] {
  const { code } = scope.source;
  const names = new Map<object, string>([...scope.variables].map(([name, variable]) => [variable, name]));
  const usersOf = userFinder(ast, code);

  /** Whether only the members use a name, themselves or through helping functions that only they use. */
  const isPrivate = (name: string, members: ReadonlySet<Node>, asked = new Set<string>()): boolean =>
    asked.has(name) ||
    (asked.add(name) &&
      usersOf(name).every((node) => {
        if (members.has(node)) return true;
        if (node.type === 'VariableDeclaration' && node.declarations.every(({ init }) => !init)) return true;
        return isHelping(node) && boundBy(node).every((other) => isPrivate(other, members, asked));
      }));

  /** What a statement declares moves into a function, where nothing outside can see it. */
  const isHidden = (node: Node, members: ReadonlySet<Node>): boolean =>
    boundBy(node).every((name) => usersOf(name).every((user) => members.has(user)));

  const isClosed = (members: readonly Step[]): boolean => {
    const nodes = new Set(members.map(({ node }) => node));
    if (!members.every(({ node }, at) => at === 0 || isHidden(node, nodes))) return false;
    const began = members[0]?.began ?? 0;
    const older = new Set(members.flatMap(({ changes }) => changes.filter(({ born }) => born < began)));
    const own = boundBy(members[0]?.node);
    return [...older].every((changed) => {
      const name = names.get(changed);
      return name !== undefined && (own.includes(name) || isPrivate(name, nodes));
    });
  };

  const groups: Group[] = [];
  for (const [at, { node: head, began }] of steps.entries()) {
    const name = ast.body[at] === head ? nameOfHead(head, code) : undefined;
    if (name === undefined || spanOf(head).start < (groups.at(-1)?.end ?? 0)) continue;
    const fills = ({ node, changes }: Step): boolean =>
      node.type === 'ExpressionStatement' &&
      changes.length > 0 &&
      changes.every((one) => one.born >= began || names.has(one));
    const members = steps.slice(at, at + 1);
    for (let next = steps[at + 1]; next && (fills(next) || isHelping(next.node)); next = steps[at + members.length])
      members.push(next);
    // The longest run that holds together. One that ends in a declaration may need it for a private member.
    while (members.length > 0 && !isClosed(members)) members.pop();
    const last = members.at(-1);
    // What nothing else uses is there for an effect, and the minifier would drop it if it were marked.
    const isUsed = (): boolean => !isPrivate(name, new Set(members.map(({ node }) => node)));
    if (last && (runsCode(head) || members.some(fills)) && isUsed())
      groups.push({ name, head, start: spanOf(head).start, end: spanOf(last.node).end });
  }
  return groups;
}

/**
 * Makes one pure call of a group. The variable is set inside it too, as soon as it was before, since code outside the
 * group may run meanwhile and read it.
 */
export function joinGroup(text: MagicString, { name, head, start, end }: Group, isMinifiedNext: boolean): void {
  const opening = `var ${name} = /*#__PURE__*/(function () {`;
  if (head.type === 'VariableDeclaration') {
    const [declarator] = head.declarations;
    if (declarator?.init) text.update(start, spanOf(declarator).start, `${opening}\n`);
    else text.update(start, spanOf(head).end, opening);
  } else text.prependRight(start, `${opening}\n${name} = `).appendLeft(spanOf(head).end, ';');
  // oxc would put the body of a plain call in its place, and lose the mark.
  text.appendLeft(end, `\nreturn ${name};\n})${isMinifiedNext ? '.call' : ''}();`);
}
