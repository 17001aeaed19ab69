import { types as t } from '@babel/core';

/** A message as codes.json holds it, and the expression for each of its `%s`. */
export interface Message {
  format: string;
  values: t.Expression[];
}

type Piece = string | t.Expression;

function joined(pieces: readonly (Piece[] | undefined)[]): Piece[] | undefined {
  return pieces.every(Boolean) ? (pieces as Piece[][]).flat() : undefined;
}

/** The text and the values of an expression that is sure to give a string. Undefined for any other. */
function piecesOf(node: t.Node): Piece[] | undefined {
  if (t.isStringLiteral(node)) return [node.value];
  const embedded = (part: t.Node | undefined): Piece[] | undefined =>
    part && t.isExpression(part) ? (piecesOf(part) ?? [part]) : part ? undefined : [];
  if (t.isTemplateLiteral(node))
    return joined(node.quasis.flatMap(({ value }, at) => [[value.cooked ?? ''], embedded(node.expressions[at])]));
  // What a project's own Babel config makes of a template.
  if (t.isCallExpression(node) && t.isMemberExpression(node.callee, { computed: false }))
    return t.isIdentifier(node.callee.property, { name: 'concat' })
      ? joined([piecesOf(node.callee.object), ...node.arguments.map(embedded)])
      : undefined;
  if (!t.isBinaryExpression(node, { operator: '+' }) || !t.isExpression(node.left)) return undefined;
  const [left, right] = [piecesOf(node.left), piecesOf(node.right)];
  // `+` asks an object for `valueOf` first, and a template for `toString`.
  const added = (part: t.Expression): Piece[] => [t.binaryExpression('+', t.stringLiteral(''), part)];
  return left || right ? [...(left ?? added(node.left)), ...(right ?? added(node.right))] : undefined;
}

function holds(node: t.Node, test: (inner: t.Node) => boolean): boolean {
  let found = false;
  t.traverseFast(node, (inner) => void (found ||= test(inner)));
  return found;
}

/** What a lazy message returns, if that means the same outside its function. */
function unwrapLazy(node: t.Node): t.Node | null | undefined {
  if (!t.isArrowFunctionExpression(node) && !t.isFunctionExpression(node)) return node;
  const isOwn = (inner: t.Node): boolean =>
    t.isFunctionExpression(node) &&
    (t.isThisExpression(inner) || (t.isIdentifier(inner) && ['arguments', node.id?.name].includes(inner.name)));
  if (node.params.length > 0 || node.async || node.generator || holds(node.body, isOwn)) return undefined;
  if (!t.isBlockStatement(node.body)) return node.body;
  const [only, second] = node.body.body;
  return t.isReturnStatement(only) && !second ? only.argument : undefined;
}

/** Text that stands side by side becomes one string, as a `%s` may lie across the seam. */
function merged(pieces: readonly Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    const last = result.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') result[result.length - 1] = last + piece;
    else result.push(piece);
  }
  return result;
}

function hasEffects(node: t.Node): boolean {
  return holds(node, ({ type }) => /(Call|New|Assignment|Update|Await|Yield|TaggedTemplate)Expression$/.test(type));
}

/** Reads the arguments that follow the condition of an `invariant`. A string says why they cannot have a code. */
export function readMessage(text: t.Node, printf: readonly t.Node[]): Message | string {
  const body = unwrapLazy(text);
  const pieces = body && piecesOf(body);
  if (!pieces) return 'its text is not known until it runs';
  if (!printf.every((one) => t.isExpression(one))) return 'its arguments are spread';

  const unused = [...printf];
  const message: Message = { format: '', values: [] };
  for (const piece of merged(pieces)) {
    const isText = typeof piece === 'string';
    message.format += isText ? piece : '%s';
    // A `%s` without an argument is text, and has to come out of the decoder as it is.
    message.values.push(
      ...(isText
        ? piece
            .split('%s')
            .slice(1)
            .map(() => unused.shift() ?? t.stringLiteral('%s'))
        : [piece]),
    );
  }
  if (unused.length > 0) return 'it has more arguments than %s';
  const asEvaluated = [...pieces.filter((piece) => typeof piece !== 'string'), ...printf];
  const asShown = message.values.filter((value) => asEvaluated.includes(value));
  const isReordered = asShown.some((value, at) => value !== asEvaluated[at] && hasEffects(value));
  return isReordered ? 'its values would be computed in another order' : message;
}

/** The full message, as a template. */
export function messageExpression({ format, values }: Message): t.Expression {
  if (values.length === 0) return t.stringLiteral(format);
  const raw = (text: string): string =>
    JSON.stringify(text)
      .slice(1, -1)
      .replace(/`|\$\{/g, '\\$&');
  const quasis = format.split('%s').map((text) => t.templateElement({ raw: raw(text), cooked: text }));
  return t.templateLiteral(
    quasis,
    values.map((value) => t.cloneNode(value)),
  );
}
