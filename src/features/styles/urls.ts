import type { Root } from 'postcss';
import parseValue, { type Node, type StringNode, type WordNode } from 'postcss-value-parser';
import type { BuildContext } from '../../stages/bundle/job/context';
import { placeOfNode } from './nodes';
import { resolveReference } from './resolve';

/** What the browser fetches from elsewhere, or finds in the page. */
const NOT_OURS = /^([a-z][\w+.-]*:|\/|#(?!.*\/.*\.\w)|%23|$)/i;

function addressesIn(node: Node): (StringNode | WordNode)[] {
  if (node.type !== 'function') return [];
  if (/^url$/i.test(node.value)) return node.nodes.filter((one) => one.type === 'string' || one.type === 'word');
  return /image-set$/i.test(node.value) ? node.nodes.filter((one) => one.type === 'string') : [];
}

function decode(address: string): string {
  const unescaped = address.replace(/\\([^\da-f])/gi, '$1');
  try {
    return decodeURIComponent(unescaped);
  } catch {
    return unescaped;
  }
}

/** Replaces each address of a local file with what `place` makes of the file, and of the `?query#fragment` after it. */
export function rewriteUrls(
  context: BuildContext,
  root: Root,
  sheetFile: string,
  place: (file: string, suffix: string) => string,
): void {
  root.walkDecls((declaration) => {
    if (!/(url|image-set)\(/i.test(declaration.value)) return;
    const writtenIn = declaration.source?.input.file ?? sheetFile;
    const value = parseValue(declaration.value).walk((node) => {
      for (const address of addressesIn(node)) {
        if (NOT_OURS.test(address.value)) continue;
        const [, request = '', suffix = ''] = /^(#?[^?#]*)(.*)$/s.exec(address.value) ?? [];
        // A path that is handed to a mixin counts from the stylesheet that uses the mixin.
        const file =
          resolveReference(context, decode(request), writtenIn) ??
          resolveReference(context, decode(request), sheetFile);
        if (file) {
          context.addInput(file);
          address.value = place(file, suffix);
          continue;
        }
        context.warn({
          where: placeOfNode(context.project.root, declaration, sheetFile),
          problem: `url(${address.value}) names no file, and stays as it is.`,
          remedy: 'Mend the path. It counts from the stylesheet.',
        });
      }
    });
    declaration.value = parseValue.stringify(value.nodes);
  });
}
