import path from 'node:path';
import { relativeTo, specifierFor } from '../../base/paths';
import type { OutputFile } from '../../base/outputs';
import type { Declaration, Edit } from './declaration';
import type { Graph } from './graph';
import { importPath } from './layout';

/** A declaration as it must read at `file`, given where the others are. Without `addsExtensions`, `./one` gets no `.js`. */
export function relink(
  graph: Graph,
  declaration: Declaration,
  file: string,
  placeOf: (source: string) => string,
  addsExtensions = true,
): Declaration {
  const edits = declaration.references.flatMap((reference): Edit[] => {
    const { kind, end, whole, attributes } = reference;
    const link = graph.link(declaration, reference);
    if (!link) return [declaration.removing(whole)];
    if ('specifier' in link)
      return link.specifier === reference.specifier ? [] : [declaration.pointing(reference, link.specifier)];
    const target = placeOf(link.source);
    if (kind === 'path' || kind === 'types')
      return [{ ...whole, text: `/// <reference path="${specifierFor(file, target)}" />` }];
    const full = importPath(file, target);
    const specifier = addsExtensions || reference.specifier.endsWith('.js') ? full : full.replace(/\.js$/, '');
    return [{ ...declaration.pointing(reference, specifier), end: attributes?.end ?? end }];
  });
  return declaration.edit(edits);
}

/** A declaration file, and its map if it has one. */
export function filesFor({ source, text, mappings }: Declaration, file: string): OutputFile[] {
  if (!mappings) return [{ path: file, content: text, kind: 'types' }];
  const name = path.basename(file);
  const map = {
    version: 3,
    file: name,
    sourceRoot: '',
    sources: [relativeTo(path.dirname(file), source)],
    names: [],
    mappings,
  };
  return [
    { path: file, content: `${text}//# sourceMappingURL=${encodeURI(name)}.map\n`, kind: 'types' },
    { path: `${file}.map`, content: JSON.stringify(map), kind: 'map' },
  ];
}
