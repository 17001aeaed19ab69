import type { Literal, Program } from 'estree';
import { boundBy, nameOf } from './walk';

/** An export of another module. The name `*` is its namespace. */
export interface Link {
  id: string;
  name: string;
}

/** What the import and export statements of a module say. */
export interface Links {
  /** Each module that it loads, in order. */
  loads: string[];
  imports: Map<string, Link>;
  /** A string is the name of a variable. That of `export default` is called `default`, as no other can be. */
  exports: Map<string, Link | string>;
  stars: string[];
  /** What it imports for no name. */
  bare: string[];
}

/** `identify` gives the id for each specifier, and is told which of the distinct ones it is. Without it, they are the ids. */
export function linksOf(
  { body }: Program,
  identify: (specifier: string, at: number) => string = (specifier) => specifier,
): Links {
  const specifiers = new Set(body.flatMap((node) => ('source' in node && node.source ? nameOf(node.source) : [])));
  const ids = new Map([...specifiers].map((specifier, at) => [specifier, identify(specifier, at)]));
  const idOf = (source: Literal): string => ids.get(nameOf(source)) ?? '';
  const links: Links = { loads: [...ids.values()], imports: new Map(), exports: new Map(), stars: [], bare: [] };
  for (const node of body) {
    if ('specifiers' in node && node.specifiers.length === 0 && node.source) links.bare.push(idOf(node.source));
    if (node.type === 'ImportDeclaration') {
      for (const one of node.specifiers) {
        const name = 'imported' in one ? nameOf(one.imported) : one.type === 'ImportDefaultSpecifier' ? 'default' : '*';
        links.imports.set(one.local.name, { id: idOf(node.source), name });
      }
    } else if (node.type === 'ExportAllDeclaration') {
      if (node.exported) links.exports.set(nameOf(node.exported), { id: idOf(node.source), name: '*' });
      else links.stars.push(idOf(node.source));
    } else if (node.type === 'ExportDefaultDeclaration') links.exports.set('default', 'default');
    else if (node.type === 'ExportNamedDeclaration') {
      const { declaration, source } = node;
      for (const { local, exported } of node.specifiers)
        links.exports.set(nameOf(exported), source ? { id: idOf(source), name: nameOf(local) } : nameOf(local));
      for (const name of boundBy(declaration)) links.exports.set(name, name);
    }
  }
  return links;
}

/** A name as the list of an import or an export has to spell it. */
export function spellName(name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? name : JSON.stringify(name);
}
