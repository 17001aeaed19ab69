import path from 'node:path';
import type { BuildContext } from '../bundle/context';
import type { Checked } from '../compile/types';
import type { OutputFile } from '../write/types';

/**
 * The declaration files for `plan.types`.
 * `assigned` holds the sources whose CommonJS output is `module.exports = <the default export>`.
 */
export async function makeDeclarations(
  { plan }: BuildContext,
  { declarations }: Checked,
  assigned: ReadonlySet<string>,
): Promise<OutputFile[]> {
  void assigned;
  return [...declarations].map(([source, { text }]) => ({
    path: path.join(plan.outDir, path.relative(plan.sourceRoot, source)).replace(/\.\w+$/, '.d.ts'),
    content: text,
    kind: 'types',
  }));
}
