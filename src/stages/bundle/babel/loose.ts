import { types as t, type PluginObj, type TransformOptions } from '@babel/core';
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

/** Has Babel import our short helpers in place of its own. */
export function useLooseHelpers(): PluginObj {
  return {
    visitor: {
      // By now @rollup/plugin-babel has set its generator, which serves the other helpers.
      Program(program, state) {
        const file = state.file as unknown as BabelFile;
        const usual = file.get('helperGenerator');
        const imported = new Map<string, t.Identifier>();
        file.set('helperGenerator', (name) => {
          if (!LOOSE_HELPER_NAMES.includes(name)) return usual(name);
          const id = imported.get(name) ?? addNamed(program, name, LOOSE_HELPERS);
          imported.set(name, id);
          return t.cloneNode(id);
        });
      },
    },
  };
}
