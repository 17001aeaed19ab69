import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import postcss, { type Root } from 'postcss';

export interface Printed {
  css: string;
  mappings: string;
  /** The text of each source, by its absolute path, in the order of the mappings' indexes. */
  sources: Map<string, string>;
}

/** PostCSS's own maps give random names to what plugins generate, and so differ from build to build. */
export function printCss(root: Root): Printed {
  const sources = new Map<string, string>();
  const indexes = new Map<string, number>();
  const lines: SourceMapSegment[][] = [[]];
  let css = '';
  let column = 0;
  postcss.stringify(root, (text, node, part) => {
    const { input, start } = node?.source ?? {};
    if (node && part !== 'end') {
      if (input?.file && !indexes.has(input.file)) {
        indexes.set(input.file, indexes.size);
        sources.set(input.file, input.css);
      }
      const index = input?.file ? indexes.get(input.file) : undefined;
      lines.at(-1)?.push(index !== undefined && start ? [column, index, start.line - 1, start.column - 1] : [column]);
    }
    css += text;
    const [first = '', ...others] = text.split('\n');
    lines.push(...others.map(() => []));
    column = others.at(-1)?.length ?? column + first.length;
  });
  return { css, mappings: encode(lines), sources };
}
