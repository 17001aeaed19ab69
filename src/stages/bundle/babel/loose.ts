import { types as t, type NodePath, type PluginObj, type PluginPass, type TransformOptions } from '@babel/core';
import { addNamed } from '@babel/helper-module-imports';
import { LOOSE_HELPERS, LOOSE_HELPER_NAMES } from './loose-helpers';

/** What Babel's `loose` assumes, but for all that it assumes of iteration. docs/rewrites.md tells what each changes. */
export const LOOSE_ASSUMPTIONS: TransformOptions['assumptions'] = {
  constantSuper: true,
  ignoreFunctionLength: true,
  ignoreToPrimitiveHint: true,
  mutableTemplateObject: true,
  noClassCalls: true,
  noDocumentAll: true,
  noNewArrows: true,
  objectRestNoSymbols: true,
  privateFieldsAsProperties: true,
  pureGetters: true,
  setClassMethods: true,
  setComputedProperties: true,
  setPublicClassFields: true,
  setSpreadProperties: true,
  superIsCallableConstructor: true,
};

type HelperGenerator = (name: string) => t.Identifier | null;

interface BabelFile {
  get(key: 'helperGenerator'): HelperGenerator;
  set(key: 'helperGenerator', value: HelperGenerator): void;
}

/** Whether an expression calls a hook of React's or Preact's that returns a pair. */
function isPairHook(path: NodePath): boolean {
  if (!path.isCallExpression()) return false;
  const callee = path.get('callee');
  const root = callee.isMemberExpression() ? callee.get('object') : callee;
  const specifier = root.isIdentifier() ? path.scope.getBinding(root.node.name)?.path : undefined;
  if (
    !t.isImportDeclaration(specifier?.parent) ||
    !/^(react|preact\/(hooks|compat))$/.test(specifier.parent.source.value)
  )
    return false;
  const name = t.isMemberExpression(callee.node)
    ? callee.node.property
    : specifier.isImportSpecifier() && specifier.node.imported;
  return (
    name !== false && t.isIdentifier(name) && /^use(State|Reducer|Transition|ActionState|Optimistic)$/.test(name.name)
  );
}

/** Has Babel import our short helpers in place of its own, and drops the calls of them that would do nothing. */
export function useLooseHelpers(): PluginObj<PluginPass & { imported: Map<string, t.Identifier> }> {
  return {
    visitor: {
      // By now @rollup/plugin-babel has set its generator, which serves the other helpers.
      Program(program, state) {
        const file = state.file as unknown as BabelFile;
        const usual = file.get('helperGenerator');
        state.imported = new Map();
        file.set('helperGenerator', (name) => {
          if (!LOOSE_HELPER_NAMES.includes(name)) return usual(name);
          const id = state.imported.get(name) ?? addNamed(program, name, LOOSE_HELPERS);
          state.imported.set(name, id);
          return t.cloneNode(id);
        });
      },
    },
    post(file) {
      const { imported } = this;
      const calls = ({ callee }: t.CallExpression, helper: string): boolean =>
        t.isIdentifier(callee) && callee.name === imported.get(helper)?.name;
      const variables = new Set<string>();
      file.path.traverse({
        VariableDeclarator(path) {
          const { id } = path.node;
          // Babel's own variables have no place in the source, and names that nothing else has.
          if (t.isIdentifier(id) && !id.loc && isPairHook(path.get('init') as NodePath)) variables.add(id.name);
        },
        CallExpression(path) {
          const [first, second] = path.node.arguments as t.Expression[];
          const isPair = t.isIdentifier(first) && variables.has(first.name);
          if (!first || !(calls(path.node, 'createClass') ? !second : isPair && calls(path.node, 'slicedToArray')))
            return;
          t.removeComments(path.node);
          path.replaceWith(first);
        },
      });
    },
  };
}
