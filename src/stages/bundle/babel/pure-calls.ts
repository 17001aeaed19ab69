import createPlugin from 'babel-plugin-annotate-pure-calls';
import type { CallExpression, Node, Program } from 'estree';
import { childrenOf, isFunction, spanOf } from '../../../base/ast';
import { CHANGES_OBJECT } from '../effects/built-ins';

/**
 * The part of Babel's `NodePath` that babel-plugin-annotate-pure-calls uses, over Rollup's syntax tree. Loading Babel
 * to parse and print each chunk again would take longer than linking it. A test holds the two ways against each other.
 */
class Path {
  callee?: Path;
  annotated = false;

  constructor(
    readonly node: Node,
    readonly parentPath: Path | undefined,
  ) {}

  isCallExpression(): boolean {
    return this.node.type === 'CallExpression';
  }
  isNewExpression(): boolean {
    return this.node.type === 'NewExpression';
  }
  isAssignmentExpression(): boolean {
    return this.node.type === 'AssignmentExpression';
  }
  isVariableDeclaration(): boolean {
    return this.node.type === 'VariableDeclaration';
  }
  isExportDefaultDeclaration(): boolean {
    return this.node.type === 'ExportDefaultDeclaration';
  }
  isClass(): boolean {
    return this.node.type === 'ClassDeclaration' || this.node.type === 'ClassExpression';
  }
  isFunction(): boolean {
    return isFunction(this.node);
  }
  isStatement(): boolean {
    return /(Statement|Declaration)$/.test(this.node.type);
  }

  get(): Path | undefined {
    return this.callee;
  }
  getFunctionParent(): Path | undefined {
    return this.parentPath?.isFunction() ? this.parentPath : this.parentPath?.getFunctionParent();
  }
  getStatementParent(): Path {
    const isInList = /^(Program|BlockStatement|StaticBlock|SwitchCase)$/.test(this.parentPath?.node.type ?? '');
    return !this.parentPath || (this.isStatement() && isInList) ? this : this.parentPath.getStatementParent();
  }
  addComment(): void {
    this.annotated = true;
  }
}

/** The plugin would mark `f()` in `const a = (f(), 1)` too, and any minifier would then drop it, though `a` is used. */
function isRunForEffect(child: Node, parent: Node): boolean {
  if (parent.type === 'SequenceExpression')
    return parent.expressions.at(-1) !== child && child.type !== 'AssignmentExpression';
  return (
    (parent.type === 'UnaryExpression' && parent.operator === 'void') ||
    (parent.type === 'PropertyDefinition' && !parent.static)
  );
}

/** `list.shift()` changes a value that another export may hold, and a class decorator may register its class. */
function changesState({ callee }: CallExpression): boolean {
  if (callee.type === 'Identifier') return /^__(decorate|esDecorate|runInitializers)(\$\d+)?$/.test(callee.name);
  if (callee.type !== 'MemberExpression' || callee.property.type !== 'Identifier') return false;
  return /^(Identifier|MemberExpression)$/.test(callee.object.type) && CHANGES_OBJECT.test(callee.property.name);
}

/** Whether the call that starts at an offset has the mark already. */
export function isMarkedPure(code: string, start: number): boolean {
  return /[@#]__PURE__\s*\*\/\s*$/.test(code.slice(Math.max(0, start - 40), start));
}

/** The offsets of the calls that babel-plugin-annotate-pure-calls would annotate, less those run only for their effect. */
export function findPureCalls(ast: Program, code: string): number[] {
  const visit = createPlugin().visitor['CallExpression|NewExpression'];
  const offsets: number[] = [];
  const walk = (path: Path): void => {
    const { node } = path;
    const children = childrenOf(node)
      .filter((child) => !isRunForEffect(child, node))
      .map((child) => new Path(child, path));
    if (node.type === 'CallExpression' || node.type === 'NewExpression') {
      path.callee = children.find((child) => child.node === node.callee);
      if (!changesState(node)) visit(path);
      const { start } = spanOf(node);
      if (path.annotated && !isMarkedPure(code, start)) offsets.push(start);
    }
    // Only a function that is called on the spot runs while the module loads.
    for (const child of children) if (!child.isFunction() || child === path.callee) walk(child);
  };
  walk(new Path(ast, undefined));
  return offsets;
}
