import { isBuiltin } from 'node:module';
import type { Node, Program } from 'estree';
import type { Plugin } from 'rollup';
import { findGlobals, nodesAt, spanOf } from '../../../base/ast';
import type { Warning } from '../../../base/errors';
import { isJavaScript, isOwnCode, isTypeScript } from '../../../base/file-kinds';
import { isFile, relativeTo } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import { knownStart } from '../../../base/static-string';
import { followsNodeModules } from '../../project/compiler-defaults';
import { isRelative } from '../../project/resolve';
import { declaredBy, isMember, isNamed, requiredBy } from '../interop/chunk-body';
import type { JobContext } from '../job/context';
import { externalOption, resolveOwn } from '../job/externals';
import { hasModuleSyntax, hasRequire, MODULE_LINE } from '../job/module-kind';
import { sourcePlace } from '../job/source-place';
import { runOrder } from '../order/graph';
import { mentionedBy, writtenText } from '../sources/own';

type Finding = Omit<Warning, 'where'> & { node: Node };

/** Around code that does not simply run as the module loads. */
const LAZY = /Function|^(If|Try|Switch)Statement|^(Conditional|Logical)/;
/** A line that is not indented, and loads a module. */
const LOADS_AT_TOP = /^(?:(?:[\w{].*?)?\brequire\(|(?:import|export) (?!type\b)(?:[^'"]*\bfrom )?)['"]([^'"]+)['"]/gm;

/** Whether a statement is there for an effect, other than setting up the module's own `exports`. */
function hasEffect(statement: Node): boolean {
  if (statement.type !== 'ExpressionStatement' || 'directive' in statement) return false;
  const { expression } = statement;
  if (expression.type === 'CallExpression') return !expression.arguments.some((one) => isNamed(one, 'exports'));
  const target = expression.type === 'AssignmentExpression' ? expression.left : undefined;
  return !(
    target?.type === 'MemberExpression' &&
    (isNamed(target.object, 'exports') || isNamed(target.object, 'module'))
  );
}

/** Whether a path is sure to start with `./` or `../`. `above` holds the nodes around it, which may declare it. */
function isRelativePath(node: Node | null | undefined, above: readonly Node[]): boolean {
  if (node?.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].some((one) => isRelativePath(one, above));
  if (node?.type !== 'Identifier') return Boolean(node && /^\.\.?\//.test(knownStart(node).text));
  const statements = above.flatMap((one): Node[] => ('body' in one && Array.isArray(one.body) ? one.body : []));
  return isRelativePath(statements.flatMap(declaredBy).find(([name]) => name === node.name)?.[1], []);
}

function isComputedPath(node: Node | undefined, above: readonly Node[]): boolean {
  const isPlain = node?.type === 'Literal' || (node?.type === 'TemplateLiteral' && node.expressions.length === 0);
  return !isPlain && isRelativePath(node, above);
}

function computedImports(ast: Program, code: string): Finding[] {
  return [...code.matchAll(/\bimport\s*\(/g)].flatMap(({ index }) => {
    const [node, ...above] = nodesAt(ast, index);
    if (node?.type !== 'ImportExpression' || !isComputedPath(node.source, above)) return [];
    const remedy = 'Name each file in an import() of its own, or ship the files with "assets".';
    return { node, problem: 'import() of a computed path is not bundled.', remedy };
  });
}

/** Warns of each `import()` and `require` that a bundle cannot follow, or cannot run when the sources would. */
export function checkOrder(context: JobContext): Plugin {
  const { project, job, warn } = context;
  const { root } = project;
  const isExternal = externalOption(context);

  /** The project's file that a `require` names, and whether it is an ES module. */
  function targetOf(call: Node | undefined, id: string): { file: string; isEsModule: boolean } | undefined {
    const specifier = requiredBy(call);
    const file = specifier === undefined ? undefined : resolveOwn(context, specifier, id, true);
    if (!file || !isFile(file) || !isOwnCode(root, file)) return undefined;
    const text = readText(file);
    // Only under Node's rules does the compiler make CommonJS of the import and export statements in a `.cts` file.
    const isCommonJs =
      (file.endsWith('.cts') && followsNodeModules(project)) || /(^|[;}])\s*(export|module\.exports) =/m.test(text);
    return { file, isEsModule: !isCommonJs && MODULE_LINE.test(text) };
  }

  /** Whether a statement before the one at the end of `above` does more than set up the module. */
  function followsCode(above: readonly Node[], id: string): boolean {
    const { body } = above.at(-1) as Program;
    return body.slice(0, body.indexOf(above.at(-2) as Program['body'][number])).some((statement) => {
      const values =
        statement.type === 'ExpressionStatement'
          ? [statement.expression]
          : declaredBy(statement).map(([, value]) => value);
      return values.some((value) =>
        requiredBy(value) === undefined ? hasEffect(statement) : targetOf(value as Node, id)?.isEsModule === false,
      );
    });
  }

  /** A bundle can put off a CommonJS module until it is required, but runs an ES module before the one that requires it. */
  function earlyModule(call: Node, above: readonly Node[], id: string): Finding[] {
    const target = targetOf(call, id);
    const isLazy = above.some(({ type }) => LAZY.test(type));
    if (!target?.isEsModule || !(isLazy || followsCode(above, id))) return [];
    const when = isLazy ? 'lazily' : 'after other code has run';
    const problem = `requires ${relativeTo(root, target.file)} ${when}, but a bundle runs an ES module as it loads.`;
    const remedy = 'Use import() where it has to run later, and a plain import where it need not.';
    return [{ node: call, problem, remedy }];
  }

  /** In an output without `require`, one of a package becomes an import. Inside `try`, and lazily in an ES module, it stays. */
  function earlyPackage(call: Node, above: readonly Node[], id: string): Finding[] {
    const name = requiredBy(call);
    if (name === undefined || hasRequire(job) || isBuiltin(name) || isRelative(name) || !isExternal(name, id))
      return [];
    const isLazy = above.some(({ type }) => LAZY.test(type));
    const stays = hasModuleSyntax(above.at(-1) as Program) ? /Function|Try/ : /Try/;
    if (above.some(({ type }) => stays.test(type)) || !(isLazy || followsCode(above, id))) return [];
    const when = isLazy ? 'lazily' : 'after other code has run';
    const problem = `requires ${name} ${when}, but the ${job.formatName} build loads it first.`;
    return [{ node: call, problem, remedy: `Require it first, or bundle it with --inline ${name}.` }];
  }

  /** The same goes for the packages that a CommonJS module loads, though that module itself can wait. */
  function earlyPackageBehind(call: Node, above: readonly Node[], id: string): Finding[] {
    const target = hasRequire(job) || !above.some(({ type }) => LAZY.test(type)) ? undefined : targetOf(call, id);
    if (!target || target.isEsModule) return [];
    const next = (file: string): string[] =>
      (['requires', 'loads'] as const).flatMap((how) => mentionedBy(context, file, how));
    const packagesOf = (file: string): string[] =>
      [...writtenText(context, file).matchAll(LOADS_AT_TOP)]
        .map(([, name = '']) => name)
        .filter((name) => !isBuiltin(name) && !isRelative(name) && isExternal(name, file));
    const [name] = runOrder([target.file], next).flatMap(packagesOf);
    if (name === undefined) return [];
    const problem = `requires ${name} lazily, through ${relativeTo(root, target.file)}, but the ${job.formatName} build loads it first.`;
    return [{ node: call, problem, remedy: `Require it first, or bundle it with --inline ${name}.` }];
  }

  function requires(ast: Program, code: string, id: string): Finding[] {
    return findGlobals(ast, code, ['require']).flatMap(([name, parent, ...above]): Finding[] => {
      const [outer] = above;
      if (isMember(parent, 'require', 'resolve') && outer?.type === 'CallExpression') {
        // The `paths` feature knows whether a plain path of the project's own leads anywhere.
        if (isOwnCode(root, id) && outer.arguments[0]?.type === 'Literal') return [];
        if (!isRelativePath(outer.arguments[0], above)) return [];
        const remedy = 'Ship the file with new URL(\'./file\', import.meta.url), or with "assets".';
        return [
          { node: outer, problem: 'require.resolve() looks beside the built file, not beside this one.', remedy },
        ];
      }
      if (parent?.type !== 'CallExpression' || parent.callee !== name) return [];
      if (!isComputedPath(parent.arguments[0], above))
        return isOwnCode(root, id)
          ? [earlyModule, earlyPackage, earlyPackageBehind].flatMap((find) => find(parent, above, id))
          : [];
      const remedy = 'Name each file in a require() of its own, or ship the files with "assets".';
      return [{ node: parent, problem: 'require() of a computed path is not bundled.', remedy }];
    });
  }

  return {
    name: 'check-order',
    transform(code, id) {
      if (id.startsWith('\0') || !(isJavaScript(id) || isTypeScript(id))) return null;
      // A call with one plain string is the usual case, and only a `require` of the project's own can be at fault then.
      const isComputed = /\b(import|require)\s*(\((?!\s*(['"])[^'"]*\3\s*\))|\.resolve\b)/.test(code);
      if (!isComputed && !(isOwnCode(root, id) && /\brequire\s*\(/.test(code))) return null;
      const ast = this.parse(code, { allowReturnOutsideFunction: true });
      for (const { node, problem, remedy } of [...requires(ast, code, id), ...computedImports(ast, code)]) {
        const where = sourcePlace(this, root, { id, code }, spanOf(node).start);
        const ofPackage = 'Keep this package out of the bundle: list it in "dependencies", and not in "inline".';
        warn({ where, problem, remedy: isOwnCode(root, id) ? remedy : ofPackage });
      }
      return null;
    },
  };
}
