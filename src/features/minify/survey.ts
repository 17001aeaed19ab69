import type { Class, Function as FunctionNode, Node, Program } from 'estree';
import { childrenOf, spanOf } from '../../base/ast';
import { boundBy, countNames, hoistedIn, isFunction, keyName, walk } from '../../base/walk';

/** Constructor functions, which is also what classes become at ES5, are told by their capital. */
export const CONSTRUCTOR_NAME = /^_?[A-Z][\w$]*$/;

/** A class or a constructor that has its name from its place, as in `const Point = class {}`. */
export interface Anonymous {
  name: string;
  node: Class | FunctionNode;
  /** Whether the name can be written into it, without changing what that name means inside it. */
  canBeNamed: boolean;
}

/** What a minifier has to be told about a chunk. */
export interface Survey {
  anonymous: Anonymous[];
  /** The names of its constructor functions. */
  constructors: string[];
  /** The variables that give a function its name, as in `const parse = () => {}`. */
  functionVariables: string[];
  /** It has code whose result changes when it is compressed, under any settings that still compress. */
  isFragile: boolean;
  /** Variables that would be mixed up if they were renamed. */
  confusable: string[];
  /** Where `{ __proto__ }` starts. Written out, as a minifier would write it, it sets the prototype. */
  protoShorthands: number[];
  /** Tags of templates such as `(0, styles.css)`. Terser would drop the comma, and so give them a `this`. */
  unboundTags: Node[];
  /** A tagged template has an escape that no string may have, such as `\u{`. Terser cannot read all of those. */
  hasRawEscape: boolean;
}

/** The name that a node gives to a class or a function without one. */
function naming(node: Node): [name: Node, value: Node | null | undefined] | undefined {
  if (node.type === 'VariableDeclarator') return [node.id, node.init];
  if (node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern') return [node.left, node.right];
  const isPlainKey = node.type === 'Property' && !node.computed && node.value.type === 'ClassExpression';
  return isPlainKey && CONSTRUCTOR_NAME.test(keyName(node.key, false) ?? '') ? [node.key, node.value] : undefined;
}

/** Terser takes a name in a parameter's default for the variable of that name in the function's body. */
function sharedWithBody({ params, body }: FunctionNode): string[] {
  if (body.type !== 'BlockStatement' || params.every(({ type }) => type === 'Identifier')) return [];
  const declared = new Set([...body.body.flatMap(boundBy), ...hoistedIn(body)]);
  return params.flatMap((param) => {
    const own = boundBy(param);
    const read = [...countNames(param)].filter(([name, count]) => count > (own.includes(name) ? 1 : 0));
    return read.map(([name]) => name).filter((name) => declared.has(name));
  });
}

function isFragile(node: Node): boolean {
  // What an object inherits is overlooked, its setters too.
  if (node.type === 'Property') {
    const isEmpty = node.value.type === 'Literal' || node.value.type === 'ArrayExpression';
    return !node.computed && !node.shorthand && !isEmpty && keyName(node.key, false) === '__proto__';
  }
  // `[object.method][0]()` would get another `this`.
  if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') {
    return node.callee.object.type === 'ArrayExpression' && node.callee.property.type === 'Literal';
  }
  // A parameter whose names are all unused is dropped, though its pattern throws for null, and its default runs.
  if (!isFunction(node)) return false;
  const isInert = (param: Node): boolean =>
    param.type === 'AssignmentPattern'
      ? isInert(param.left) &&
        (/Literal|Identifier|Function/.test(param.right.type) || childrenOf(param.right).length === 0)
      : param.type === 'Identifier' || param.type === 'RestElement';
  const active = node.params.filter((param) => !isInert(param));
  const counts = active.length > 0 ? countNames(node) : undefined;
  return active.some((param) => boundBy(param).every((name) => counts?.get(name) === 1));
}

/** The kinds of node that `surveyChunk` has anything to ask of. */
const SURVEYED = new Set([
  ...['Property', 'CallExpression', 'TemplateElement', 'TaggedTemplateExpression'],
  ...['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression'],
  ...['VariableDeclarator', 'AssignmentExpression', 'AssignmentPattern'],
]);

export function surveyChunk(ast: Program): Survey {
  const survey: Survey = {
    anonymous: [],
    constructors: [],
    functionVariables: [],
    isFragile: false,
    confusable: [],
    protoShorthands: [],
    unboundTags: [],
    hasRawEscape: false,
  };
  const writes = new Map<string, number>();
  const found: Omit<Anonymous, 'canBeNamed'>[] = [];
  walk(ast, (node) => {
    if (!SURVEYED.has(node.type)) return;
    survey.isFragile ||= isFragile(node);
    survey.hasRawEscape ||= node.type === 'TemplateElement' && typeof node.value.cooked !== 'string';
    if (isFunction(node)) survey.confusable.push(...sharedWithBody(node));
    if (isFunction(node)) survey.constructors.push(...boundBy(node).filter((name) => CONSTRUCTOR_NAME.test(name)));
    if (node.type === 'Property' && node.shorthand && keyName(node.key, false) === '__proto__')
      survey.protoShorthands.push(spanOf(node).start);
    if (node.type === 'TaggedTemplateExpression' && /^(Sequence|Logical|Conditional)Expression$/.test(node.tag.type))
      survey.unboundTags.push(node.tag);

    const [target, value] = naming(node) ?? [];
    if (!target || !value) return;
    // A key says nothing of the variable of that name, so it counts as more than one write.
    for (const name of boundBy(target)) writes.set(name, (writes.get(name) ?? 0) + (node.type === 'Property' ? 2 : 1));
    if (target.type !== 'Identifier') return;
    if (isFunction(value) && !('id' in value && value.id)) survey.functionVariables.push(target.name);
    const isConstructor = value.type === 'FunctionExpression' && CONSTRUCTOR_NAME.test(target.name);
    if (isConstructor) survey.constructors.push(target.name);
    if (value.type === 'ClassExpression' ? !value.id : isConstructor && !value.id && !value.async && !value.generator)
      found.push({ name: target.name, node: value as Class | FunctionNode });
  });
  survey.anonymous = found.map(({ name, node }) => ({
    name,
    node,
    canBeNamed: writes.get(name) === 1 || !countNames(node).has(name),
  }));
  survey.isFragile ||= survey.confusable.length > 0 || survey.protoShorthands.length > 0;
  return survey;
}
