import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { Node, Program } from 'estree';
import type { Warning } from '../../../base/errors';
import { isOwnCode } from '../../../base/file-kinds';
import { isFile, relativeTo } from '../../../base/paths';
import { pathOf } from '../../../base/walk';
import { followsNodeModules } from '../../project/compiler-defaults';
import { isRelative } from '../../project/resolve';
import { declaredBy, isNamed, requiredBy } from '../interop/chunk-body';
import type { JobContext } from '../job/context';
import { externalOption, resolveOwn } from '../job/externals';
import { hasModuleSyntax, hasRequire, MODULE_LINE } from '../job/module-kind';
import { runOrder } from '../order/graph';
import { writtenText } from '../sources/own';

export type Finding = Omit<Warning, 'where'> & { node: Node };

/** Around code that does not simply run as the module loads. */
const LAZY = /Function|^(If|Try|Switch)Statement|^(Conditional|Logical)/;
/** A line that is not indented, and loads a module. */
const LOADS_AT_TOP = /^(?:(?:[\w{].*?)?\brequire\(|(?:import|export) (?!type\b)(?:[^'"]*\bfrom )?)['"]([^'"]+)['"]/gm;

const USE_IMPORT = 'Use import() where it has to run later, and a plain import where it need not.';

/** The `require` in the compiler's `tslib_1.__importDefault(require('x'))` and its like. */
function withoutInterop(value: Node | null | undefined): Node | null | undefined {
  const isHelper = value?.type === 'CallExpression' && /__(import|export)(Default|Star)$/.test(pathOf(value.callee));
  return isHelper ? value.arguments[0] : value;
}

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

/** Finds what a bundle runs sooner than a `require` would. `above` holds the nodes around that call, in the module `id`. */
export function earlyRequires(context: JobContext): (call: Node, above: readonly Node[], id: string) => Finding[] {
  const { project, job } = context;
  const { root } = project;
  const isExternal = externalOption(context);

  function isEsModule(file: string): boolean {
    const text = writtenText(context, file);
    // Only under Node's rules does the compiler make CommonJS of the import and export statements in a `.cts` file.
    const isCommonJs =
      (file.endsWith('.cts') && followsNodeModules(project)) || /(^|[;}])\s*(export|module\.exports) =/m.test(text);
    return !isCommonJs && MODULE_LINE.test(text);
  }

  /** The project's file that a `require` names, and whether it is an ES module. */
  function targetOf(call: Node | undefined, id: string): { file: string; isEsModule: boolean } | undefined {
    const specifier = requiredBy(call);
    const file = specifier === undefined ? undefined : resolveOwn(context, specifier, id, true);
    return file && isFile(file) && isOwnCode(root, file) ? { file, isEsModule: isEsModule(file) } : undefined;
  }

  /** Whether a statement before the one at the end of `above` does more than set up the module. */
  function followsCode(above: readonly Node[], id: string, { countsModules = true } = {}): boolean {
    const { body } = above.at(-1) as Program;
    return body.slice(0, body.indexOf(above.at(-2) as Program['body'][number])).some((statement) => {
      const values =
        statement.type === 'ExpressionStatement'
          ? [statement.expression]
          : declaredBy(statement).map(([, value]) => value);
      return values
        .map(withoutInterop)
        .some((value) =>
          requiredBy(value) === undefined
            ? hasEffect(statement)
            : countsModules && targetOf(value as Node, id)?.isEsModule === false,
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
    return [{ node: call, problem, remedy: USE_IMPORT }];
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

  /** A CommonJS module can wait, but not the ES modules that it loads, nor packages in an output without `require`. */
  function earlyBehind(call: Node, above: readonly Node[], id: string): Finding[] {
    const target = targetOf(call, id);
    const isLazy = above.some(({ type }) => LAZY.test(type));
    if (!target || target.isEsModule || !(isLazy || followsCode(above, id, { countsModules: false }))) return [];
    const namedIn = (file: string): string[] =>
      [...writtenText(context, file).matchAll(LOADS_AT_TOP)].map(([, name = '']) => name);
    const next = (file: string): string[] =>
      namedIn(file)
        .map((name) => resolveOwn(context, name, file, true) ?? '')
        .filter((one) => path.isAbsolute(one) && isFile(one) && isOwnCode(root, one));
    const behind = runOrder([target.file], next);
    const through = `${isLazy ? 'lazily' : 'after other code has run'}, through ${relativeTo(root, target.file)}`;
    const module = behind.find(isEsModule);
    if (module) {
      const problem = `requires ${relativeTo(root, module)} ${through}, but a bundle runs an ES module as it loads.`;
      return [{ node: call, problem, remedy: USE_IMPORT }];
    }
    const packagesOf = (file: string): string[] =>
      namedIn(file).filter((name) => !isBuiltin(name) && !isRelative(name) && isExternal(name, file));
    const [name] = hasRequire(job) ? [] : behind.flatMap(packagesOf);
    if (name === undefined) return [];
    const problem = `requires ${name} ${through}, but the ${job.formatName} build loads it first.`;
    return [{ node: call, problem, remedy: `Require it first, or bundle it with --inline ${name}.` }];
  }

  return (...place) => [earlyModule, earlyPackage, earlyBehind].flatMap((find) => find(...place));
}
