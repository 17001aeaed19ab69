import { types as t, type PluginObj } from '@babel/core';
import { addDefault } from '@babel/helper-module-imports';
import type { TransformPluginContext, TransformResult } from 'rollup';
import type { JobContext } from '../job/context';
import { POWER } from '../job/helper-ids';
import { targetsFor, transformsFor } from './levels';
import { LOOSE_EXCLUDES, looseAssumptions, useLooseHelpers } from './loose';
import { runBabel } from './run';

/** Babel lowers `**` to `Math.pow`, which throws on bigints. This mends the calls that it made. */
function keepBigintPowers(): PluginObj {
  const isBigint = (node: t.Node): boolean =>
    t.isBigIntLiteral(node) || (t.isCallExpression(node) && t.isIdentifier(node.callee, { name: 'BigInt' }));
  return {
    visitor: {},
    post(file) {
      let helper: t.Identifier | undefined;
      file.path.traverse({
        CallExpression: {
          exit(path) {
            const { callee, arguments: operands } = path.node;
            if (callee.loc || !t.matchesPattern(callee, 'Math.pow') || operands.every((one) => t.isNumericLiteral(one)))
              return;
            const [base, exponent] = operands as [t.Expression, t.Expression];
            // An engine that can parse a bigint literal has `**` too.
            if (operands.some((one) => t.isBigIntLiteral(one)))
              path.replaceWith(t.binaryExpression('**', base, exponent));
            else if (operands.some(isBigint) || !operands.some((one) => t.isNumericLiteral(one))) {
              path.node.callee = t.cloneNode((helper ??= addDefault(file.path, POWER, { nameHint: 'power' })));
            }
            path.skip();
          },
        },
      });
    },
  };
}

/** Babel takes the value of `[a] = b` to be unused anywhere in a sequence. That is wrong at its end, unless in parentheses. */
function keepAssignedValues(): PluginObj {
  return {
    visitor: {
      SequenceExpression({ node: { expressions }, parent }) {
        const last = expressions.at(-1);
        if (t.isAssignmentExpression(last) && t.isPattern(last.left) && !t.isExpressionStatement(parent))
          expressions[expressions.length - 1] = t.parenthesizedExpression(last);
      },
    },
  };
}

const PLUGINS = [keepBigintPowers, keepAssignedValues];
const LOOSE_PLUGINS = [keepBigintPowers, keepAssignedValues, useLooseHelpers];

export function lower(
  rollup: TransformPluginContext,
  context: JobContext,
  code: string,
  id: string,
): Promise<TransformResult> {
  const { level } = context.job;
  const isLoose = level.loose;
  const exclude = isLoose ? LOOSE_EXCLUDES : [];
  // Babel sets a preset up once for as long as it is given the same list.
  const presets = context.memo(`preset-env:${JSON.stringify(level)}`, '', () => [
    [require.resolve('@babel/preset-env'), { modules: false, bugfixes: true, include: transformsFor(level), exclude }],
  ]);
  return runBabel(rollup, code, id, {
    cwd: context.project.root,
    targets: targetsFor(level),
    presets,
    plugins: isLoose ? LOOSE_PLUGINS : PLUGINS,
    ...(isLoose && { assumptions: looseAssumptions(code) }),
  });
}
