import { types as t, type NodePath, type PluginObj, type PluginPass, type TransformOptions } from '@babel/core';
import { addNamed } from '@babel/helper-module-imports';
import { unwrapParent, wrapBuiltInParents } from './built-in-parents';
import { LOOSE_HELPERS, LOOSE_HELPER_NAMES } from './loose-helpers';

/** What Babel's `loose` assumes, but for all that it assumes of iteration. docs/rewrites.md tells what each changes. */
const ASSUMPTIONS: TransformOptions['assumptions'] = {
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

/** A `super` that is not plainly called, and so may reach an accessor. */
const MAY_USE_SUPER_PROPERTY = /\bsuper\b(?!(\.[\w$]+)?\()/;

/** The assumptions for a module. `constantSuper` would run a parent's accessor on its prototype, and not on `this`. */
export function looseAssumptions(code: string): TransformOptions['assumptions'] {
  return { ...ASSUMPTIONS, constantSuper: !MAY_USE_SUPER_PROPERTY.test(code) };
}

/** The transforms of preset-env that loose code does without. */
export const LOOSE_EXCLUDES = ['transform-typeof-symbol'];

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

function isObjectEntries(path: NodePath): boolean {
  return (
    path.isCallExpression() && t.matchesPattern(path.node.callee, 'Object.entries') && !path.scope.getBinding('Object')
  );
}

/** The parameter that an array's method gives each item to. */
const ITEM_PARAMETERS = new Map<string, number>([
  ...['forEach', 'map', 'flatMap', 'filter', 'some', 'every', 'find', 'findIndex'].map((name) => [name, 0] as const),
  ['reduce', 1],
]);

/** The parameter of a callback that takes each pair of `Object.entries`, if this call has such a callback. */
function entryParameter(path: NodePath<t.CallExpression>): t.Node | undefined {
  const [callee, [callback]] = [path.get('callee'), path.node.arguments];
  if (!callee.isMemberExpression({ computed: false }) || !isObjectEntries(callee.get('object'))) return undefined;
  const at = t.isIdentifier(callee.node.property) ? ITEM_PARAMETERS.get(callee.node.property.name) : undefined;
  return at !== undefined && t.isFunction(callback) ? callback.params[at] : undefined;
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
        if (program.node.sourceType === 'script') return;
        const helper = (name: string): t.Identifier => {
          const id = state.imported.get(name) ?? addNamed(program, name, LOOSE_HELPERS);
          state.imported.set(name, id);
          return t.cloneNode(id);
        };
        file.set('helperGenerator', (name) => (LOOSE_HELPER_NAMES.includes(name) ? helper(name) : usual(name)));
        wrapBuiltInParents(program, () => helper('wrapNativeSuper'));
      },
    },
    post(file) {
      const { imported } = this;
      const calls = ({ callee }: t.CallExpression, helper: string): boolean =>
        t.isIdentifier(callee) && callee.name === imported.get(helper)?.name;
      const variables = new Set<string>();
      // Babel's own variables have no place in the source, and names that nothing else has.
      const holdsPair = (id: t.Node | undefined): void => {
        if (t.isIdentifier(id) && !id.loc) variables.add(id.name);
      };
      file.path.traverse({
        VariableDeclarator(path) {
          if (isPairHook(path.get('init') as NodePath)) holdsPair(path.node.id);
        },
        CallExpression(path) {
          if (calls(path.node, 'wrapNativeSuper')) return unwrapParent(path);
          holdsPair(entryParameter(path));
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
