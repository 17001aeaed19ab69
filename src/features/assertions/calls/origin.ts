import { types as t, type NodePath } from '@babel/core';
import type { Call } from './rewrite';

type Binding = NonNullable<ReturnType<NodePath['scope']['getBinding']>>;

/** Where a value comes from: `eq` of `import { equal as eq } from 'node:assert'` is `equal` of `assert`. */
export interface Origin {
  /** The specifier, without `node:`. The global `console` counts as the module of that name. */
  module: string;
  /** The properties that lead from the module to the value. A default export counts as the module itself. */
  names: string[];
}

export const NODE_ASSERT = ['assert', 'assert/strict', 'power-assert'];

function moduleOf(specifier: string): Origin {
  return { module: specifier.replace(/^node:/, ''), names: [] };
}

function inside(origin: Origin | undefined, name: string | undefined): Origin | undefined {
  if (!origin || name === undefined) return undefined;
  const isItself = name === 'default' || (name === 'strict' && NODE_ASSERT.includes(origin.module));
  return isItself && origin.names.length === 0 ? origin : { ...origin, names: [...origin.names, name] };
}

export function keyName(key: t.Node, computed: boolean): string | undefined {
  if (t.isStringLiteral(key)) return key.value;
  return !computed && t.isIdentifier(key) ? key.name : undefined;
}

export function isMember(node: t.Node | null | undefined): node is t.MemberExpression | t.OptionalMemberExpression {
  return t.isMemberExpression(node) || t.isOptionalMemberExpression(node);
}

/** The origin of what a declaration or an assignment puts into the identifier or pattern `target`. */
export function assignedOrigin(target: NodePath, seen: readonly NodePath[] = []): Origin | undefined {
  const { parent, parentPath, key } = target;
  if (!parentPath) return undefined;
  if (key === 'local' && t.isImportDeclaration(parentPath.parent)) {
    const module = moduleOf(parentPath.parent.source.value);
    return t.isImportSpecifier(parent) ? inside(module, keyName(parent.imported, false)) : module;
  }
  if (parentPath.isVariableDeclarator() && key === 'id') return originOf(parentPath.get('init') as NodePath, seen);
  if (parentPath.isAssignmentExpression({ operator: '=' }) && key === 'left')
    return originOf(parentPath.get('right') as NodePath, seen);
  if (t.isObjectProperty(parent) && key === 'value' && parentPath.parentPath?.isObjectPattern())
    return inside(assignedOrigin(parentPath.parentPath, seen), keyName(parent.key, parent.computed));
  return undefined;
}

/** The identifiers by which the declarations or assignments `writes` set `name`. */
function targetsIn(writes: readonly NodePath[], name: string): (NodePath | undefined)[] {
  return writes.map((write) => {
    const pattern = write.isAssignmentExpression() ? (write.get('left') as NodePath) : write;
    return (pattern.getBindingIdentifierPaths() as Record<string, NodePath>)[name];
  });
}

/** Each place that gives a variable a value. A bare `let a` gives none. */
function writesOf({ path, constantViolations, identifier }: Binding): (NodePath | undefined)[] {
  const isBare = path.isVariableDeclarator() && !path.node.init && !path.parentPath.parentPath?.isForXStatement();
  return targetsIn([...new Set(isBare ? constantViolations : [path, ...constantViolations])], identifier.name);
}

/** Sloppy CommonJS may assign `assert = require('assert')` without declaring it. */
function globalWrites(use: NodePath, name: string): (NodePath | undefined)[] {
  const program = use.scope.getProgramParent().path as NodePath<t.Program>;
  const assigns = (node: t.Node): boolean =>
    t.isExpressionStatement(node) &&
    t.isAssignmentExpression(node.expression) &&
    t.isIdentifier(node.expression.left, { name });
  const writes = program.node.body.flatMap((node, at) =>
    assigns(node) ? (program.get(`body.${at}.expression`) as NodePath) : [],
  );
  return targetsIn(writes, name);
}

function variableOrigin(use: NodePath, name: string, seen: readonly NodePath[]): Origin | undefined {
  const binding = use.scope.getBinding(name);
  if (!binding && name === 'console') return moduleOf(name);
  let origin: Origin | undefined;
  for (const target of binding ? writesOf(binding) : globalWrites(use, name)) {
    const next = target && !seen.includes(target) ? assignedOrigin(target, [...seen, target]) : undefined;
    // Stopping at once matters: each `node = node.next` leads back here, to all the others.
    if (!next || (origin && JSON.stringify(next) !== JSON.stringify(origin))) return undefined;
    origin = next;
  }
  return origin;
}

function isRequire(callee: NodePath, seen: readonly NodePath[]): boolean {
  if (!callee.isIdentifier()) return false;
  const declaration = callee.scope.getBinding(callee.node.name)?.path;
  if (!declaration) return callee.node.name === 'require';
  const init = declaration.isVariableDeclarator() && !seen.includes(declaration) ? declaration.get('init') : undefined;
  const maker = init?.isCallExpression() ? originOf(init.get('callee'), [...seen, declaration]) : undefined;
  return maker?.module === 'module' && maker.names.join() === 'createRequire';
}

/** Follows an expression back through members, variables, `import` and `require`. */
export function originOf(path: NodePath, seen: readonly NodePath[] = []): Origin | undefined {
  const { node } = path;
  if (t.isIdentifier(node)) return variableOrigin(path, node.name, seen);
  if (isMember(node)) {
    const { object } = node;
    const name = keyName(node.property, node.computed);
    const isGlobalObject =
      t.isIdentifier(object) &&
      /^(globalThis|window|self|global)$/.test(object.name) &&
      !path.scope.getBinding(object.name);
    if (isGlobalObject) return name === 'console' ? moduleOf(name) : undefined;
    return inside(originOf(path.get('object') as NodePath, seen), name);
  }
  const call = t.isAwaitExpression(node) ? node.argument : node;
  if (!t.isCallExpression(call) || !t.isStringLiteral(call.arguments[0])) return undefined;
  const loads = call === node ? isRequire(path.get('callee') as NodePath, seen) : t.isImport(call.callee);
  return loads ? moduleOf(call.arguments[0].value) : undefined;
}

/** Whether `name` means a global or something of the module's own. A parameter of that name is some other function. */
export function isModuleLevel(at: NodePath, name: string): boolean {
  return at.scope.getBinding(name)?.scope.path.isProgram() ?? true;
}

export function isInvariantPackage({ module, names }: Origin): boolean {
  return names.length === 0 && (module === 'tiny-invariant' || module === 'invariant');
}

/** A call of the function named `invariant`, as under tsdx, or of one of those packages under any name. */
export function isInvariant(call: Call): boolean {
  const { callee, arguments: args } = call.node;
  if (!call.isCallExpression() || !t.isIdentifier(callee) || !t.isExpression(args[0])) return false;
  if (callee.name === 'invariant' && isModuleLevel(call, callee.name)) return true;
  const origin = originOf(call.get('callee'));
  return origin !== undefined && isInvariantPackage(origin);
}
