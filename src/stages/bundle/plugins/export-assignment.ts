import type { ImportDeclaration, Node } from 'estree';
import type { Plugin } from 'rollup';
import { edit, findGlobals, spanOf } from '../../../base/ast';
import { isOwnCode } from '../../../base/file-kinds';
import { nameOf } from '../../../base/walk';
import { isMember } from '../interop/chunk-body';
import { replaceImported } from '../interop/imported-uses';
import type { JobContext } from '../job/context';
import { compilesToCommonJs } from '../job/module-kind';

/** What an imported name reads, where `variable` holds the module, or its namespace. */
function readOf(specifier: ImportDeclaration['specifiers'][number], variable: string, isNamespace: boolean): string {
  if (specifier.type === 'ImportNamespaceSpecifier') return variable;
  const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default';
  if (name === 'default' && !isNamespace)
    return `(${variable} && ${variable}.__esModule ? ${variable} : { default: ${variable} }).default`;
  return `${variable}[${JSON.stringify(name)}]`;
}

/**
 * TypeScript's `export =` becomes `module.exports =`, but import statements beside it stay. No module system runs that
 * mixture, so this makes the imports `require` calls, as `tsc` does for CommonJS.
 */
export function exportAssignment({ project }: JobContext): Plugin {
  const makesNamespaces = Boolean(project.tsconfig.compilerOptions.esModuleInterop);
  return {
    name: 'export-assignment',
    transform(code, id) {
      if (!code.includes('module.exports') || !/\bimport\b/.test(code) || !isOwnCode(project.root, id)) return null;
      const ast = this.parse(code, { allowReturnOutsideFunction: true });
      const assigns = findGlobals(ast, code, ['module']).some(
        ([, member, assignment, , above]) =>
          isMember(member, 'module', 'exports') && assignment?.type === 'AssignmentExpression' && above === ast,
      );
      if (!assigns || ast.body.some(({ type }) => type.startsWith('Export'))) return null;
      let count = 0;
      const fresh = (): string => (code.includes(`_required${++count}`) ? fresh() : `_required${count}`);
      const isCode = (node: Node): boolean => !('directive' in node) && node.type !== 'ImportDeclaration';
      const first = spanOf(ast.body.find(isCode) ?? ast).start;
      const imports = ast.body.filter((node) => node.type === 'ImportDeclaration');
      return edit(code, (text) => {
        for (const node of imports) {
          const variable = fresh();
          const place = spanOf(node);
          const call = `require(${JSON.stringify(node.source.value)})`;
          const isNamespace =
            makesNamespaces && node.specifiers.some(({ type }) => type === 'ImportNamespaceSpecifier');
          const value = isNamespace ? `require("tslib").__importStar(${call})` : call;
          text.update(place.start, place.end, `var ${variable} = ${value};`);
          // An import runs before all other code, unless `tsc` too would make a `require` of it.
          if (place.start > first && !compilesToCommonJs(project, id)) text.move(place.start, place.end, first);
          for (const one of node.specifiers)
            replaceImported(text, ast, one.local.name, readOf(one, variable, isNamespace));
        }
      });
    },
  };
}
