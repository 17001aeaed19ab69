import type { Plugin } from 'rollup';
import { isJavaScript, isOwnCode } from '../../../base/file-kinds';
import { parseModule } from '../../../base/parse-module';
import { walk } from '../../../base/walk';
import type { JobContext } from '../job/context';

/**
 * Under `allowJs`, `useDefineForClassFields: false` holds for JavaScript files too: a field is assigned, and so runs a
 * setter. The build does not compile those files, so each that has a field goes through TypeScript by itself.
 */
export function assignFields({ project, memo }: JobContext): Plugin | undefined {
  const { allowJs, checkJs, useDefineForClassFields } = project.tsconfig.compilerOptions;
  if (!(allowJs ?? checkJs) || useDefineForClassFields) return undefined;
  return {
    name: 'assign-fields',
    transform: {
      filter: { id: /\.([cm]?js|jsx)$/, code: /\bclass\b/ },
      handler(code, id) {
        const ast = isJavaScript(id) && isOwnCode(project.root, id) ? parseModule(this, code, id) : undefined;
        let hasField = false;
        if (ast)
          walk(
            ast,
            (node) => (hasField ||= node.type === 'PropertyDefinition' && node.key.type !== 'PrivateIdentifier'),
          );
        if (!hasField) return null;
        return memo(`assign-fields:${id}`, code, async () => {
          const { default: ts } = await import('typescript');
          const { outputText, sourceMapText } = ts.transpileModule(code, {
            fileName: 'module.jsx',
            compilerOptions: {
              target: ts.ScriptTarget.ESNext,
              module: ts.ModuleKind.Preserve,
              jsx: ts.JsxEmit.Preserve,
              useDefineForClassFields: false,
              verbatimModuleSyntax: true,
              sourceMap: true,
            },
          });
          return { code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ''), map: sourceMapText };
        });
      },
    },
  };
}
