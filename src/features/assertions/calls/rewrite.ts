import { transformSync, type NodePath, type TransformOptions, type types as t } from '@babel/core';
import type { ExistingRawSourceMap } from 'rollup';
import { codeOf } from '../../../base/errors';

export type Program = NodePath<t.Program>;
export type Call = NodePath<t.CallExpression | t.OptionalCallExpression>;

export interface Rewritten {
  code: string;
  map: ExistingRawSourceMap;
}

/** Babel with nothing of the project's or the environment's. */
export const PLAIN_BABEL: TransformOptions = {
  babelrc: false,
  configFile: false,
  browserslistConfigFile: false,
  sourceType: 'unambiguous',
};

function runOn(
  code: string,
  visit: (program: Program) => void,
  options: TransformOptions,
): ReturnType<typeof transformSync> {
  return transformSync(code, {
    ...PLAIN_BABEL,
    parserOpts: { allowReturnOutsideFunction: true, plugins: ['jsx'] },
    plugins: [{ visitor: { Program: (program) => visit(program) } }],
    ...options,
  });
}

/** Lets `change` edit a module's tree. Undefined when it answers that it has changed nothing. */
export function rewrite(
  code: string,
  filename: string,
  change: (program: Program) => boolean,
  options: TransformOptions = {},
): Rewritten | undefined {
  let changed = false;
  const result = runOn(code, (program) => void (changed = change(program)), {
    filename,
    sourceMaps: true,
    compact: false,
    generatorOpts: { importAttributesKeyword: 'with' },
    ...options,
  });
  return changed && result?.map ? { code: result.code ?? '', map: result.map as ExistingRawSourceMap } : undefined;
}

/** Shows `look` the tree of a module that may still hold JSX or Flow. One that does not parse is left to the build. */
export function inspect(code: string, filename: string, look: (program: Program) => void): void {
  for (const plugins of [['jsx'], ['jsx', 'flow', 'decorators-legacy']] as const) {
    try {
      const parserOpts = { plugins: [...plugins], allowReturnOutsideFunction: true };
      return void runOn(code, look, { filename, code: false, parserOpts });
    } catch (error) {
      if (codeOf(error) !== 'BABEL_PARSE_ERROR') throw error;
    }
  }
}

/** Every call, each before the calls around it, so that replacing them in this order loses none. */
export function callsIn(program: Program): Call[] {
  const calls: Call[] = [];
  const exit = (call: Call): void => void calls.push(call);
  program.traverse({ CallExpression: { exit }, OptionalCallExpression: { exit } });
  return calls;
}

/** An `import` would turn such a module into an ES module, which has no `exports` to assign. */
export function isCommonJs({ node, scope }: Program): boolean {
  return node.sourceType === 'script' && (scope.hasGlobal('module') || scope.hasGlobal('exports'));
}

/** Whether a statement throws an expression's value away, in the positions that dev-expression knows too. */
export function isDiscarded({ parentPath: parent, key }: NodePath): boolean {
  if (!parent || parent.isExpressionStatement()) return true;
  const passesOn =
    parent.isSequenceExpression() ||
    parent.isUnaryExpression({ operator: 'void' }) ||
    (parent.isConditionalExpression() && key !== 'test') ||
    (parent.isLogicalExpression() && parent.node.operator !== '??' && key === 'right');
  return passesOn && isDiscarded(parent);
}
