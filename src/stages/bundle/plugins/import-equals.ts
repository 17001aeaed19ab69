import type { Node, Program } from 'estree';
import MagicString from 'magic-string';
import type { PluginContext } from 'rollup';
import { isDeclaredIn, spanOf } from '../../../base/ast';
import { isJavaScript, isTypeScript } from '../../../base/file-kinds';
import { staticString } from '../../../base/static-string';
import { isRelative } from '../../project/resolve';
import { declaredBy, isNamed } from '../interop/chunk-body';
import type { JobContext } from '../job/context';
import { aliasFor, externalOption, resolveOwn } from '../job/externals';
import { writtenText } from '../sources/own';

/** What the compiler adds to an ES module that has `import a = require()`, under Node's rules. */
const MAKES_REQUIRE = /\bimport \{ createRequire as (_createRequire\w*) \} from "module";/;

function isBundled(context: JobContext, specifier: string, importer: string): boolean {
  if (externalOption(context)(specifier, importer)) return false;
  if (!isRelative(specifier) || aliasFor(context, specifier, importer)) return true;
  // An addon, or a file of which there is only a declaration, is for Node to load.
  const file = resolveOwn(context, specifier, importer, true) ?? '';
  return isTypeScript(file) || isJavaScript(file) || file.endsWith('.json');
}

/** The calls of a function that give top-level variables their values. */
function callsOf({ body }: Program, callee: string): { statement: Node; name: string; callee: Node; given?: Node }[] {
  return body.flatMap((statement) =>
    declaredBy((statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement).flatMap(
      ([name, value]) =>
        value?.type === 'CallExpression' && isNamed(value.callee, callee)
          ? { statement, name, callee: value.callee, given: value.arguments[0] }
          : [],
    ),
  );
}

/**
 * No linker follows the compiler's own `__require`, so each call of it that names a bundled module becomes a `require`.
 * All code keeps its place, so the compiler's map still holds.
 */
export function mendImportEquals(rollup: PluginContext, context: JobContext, code: string, id: string): string {
  const match = MAKES_REQUIRE.exec(code);
  if (!match) return code;
  const { 0: line, 1: factory = '', index } = match;
  if (!context.exists(id) || writtenText(context, id).includes(`as ${factory} `)) return code;
  const ast = rollup.parse(code, { jsx: true });
  const [made] = callsOf(ast, factory);
  // Beside a `require` of the module's own, the calls stay, and the check of paths warns of them.
  if (!made || isDeclaredIn([ast], 'require')) return code;
  const calls = callsOf(ast, made.name);
  const bundled = calls.filter(({ given }) => given && isBundled(context, staticString(given) ?? '', id));
  const text = new MagicString(code);
  const write = ({ start, end }: { start: number; end: number }, word: string): void =>
    void text.update(start, end, word.padEnd(end - start));
  for (const { callee } of bundled) write(spanOf(callee), 'require');
  if (bundled.length === calls.length) {
    // It stays an ES module, though that may be its only import.
    write({ start: index, end: index + line.length }, 'export {};');
    write(spanOf(made.statement), '');
  }
  return text.toString();
}
