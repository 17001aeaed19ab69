import path from 'node:path';
import type { BuildContext } from '../bundle/job/context';
import { CONTENT_TYPES, declareContent } from '../compile/content-imports';
import { isTypeScript } from '../../base/file-kinds';
import { readText } from '../../base/read-text';
import { Declaration } from './declaration';
import type { Reference } from './references';

const TYPE_ATTRIBUTE = /^\s*,?\s*\{?\s*with\s*:?\s*\{\s*['"]?type['"]?\s*:\s*['"](\w+)['"]/;

/** The classic compiler drops attributes from declarations, so they are read in the source, if all its imports agree. */
function attributeInSource(
  { project, once, exists }: BuildContext,
  from: Declaration,
  { start, end }: Reference,
): string | undefined {
  if (project.compiler.name !== 'classic' || !isTypeScript(from.source) || !exists(from.source)) return undefined;
  const text = once(`text:${from.source}`, () => readText(from.source));
  const rests = text.split(from.text.slice(start, end)).slice(1);
  const types = new Set(rests.map((rest) => TYPE_ATTRIBUTE.exec(rest)?.[1]));
  return types.size === 1 ? [...types][0] : undefined;
}

/** A declaration for what `with { type: 'text' }` or `'bytes'` imports, if the reference is such an import. */
export function declareContentImport(
  context: BuildContext,
  from: Declaration,
  reference: Reference,
): Declaration | undefined {
  const attribute = reference.attributes
    ? TYPE_ATTRIBUTE.exec(from.text.slice(reference.end))?.[1]
    : attributeInSource(context, from, reference);
  const type = CONTENT_TYPES.get(attribute ?? '');
  if (!type) return undefined;
  return new Declaration(path.join(context.plan.sourceRoot, `_/${attribute}.d.ts`), `declare ${declareContent(type)}`);
}
