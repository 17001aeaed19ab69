import type { Node, Program } from 'estree';
import { isDeclaredIn, nodesAt, spanOf } from '../../../base/ast';
import type { Warning } from '../../../base/errors';
import { walk } from '../../../base/walk';

/** As much of a JSX node as is read here. */
interface JsxNode {
  type: string;
  name: JsxNode | string;
  namespace?: JsxNode;
}

function jsxNodes(ast: Program, type: string): (JsxNode & { at: number })[] {
  const found: (JsxNode & { at: number })[] = [];
  walk(ast, (node: Node) => {
    if (node.type === type) found.push({ ...(node as unknown as JsxNode), at: spanOf(node).start });
  });
  return found;
}

/** The tags that JSX takes for elements, such as `div`, each as often as it stands. */
function elementsIn(ast: Program): string[] {
  return jsxNodes(ast, 'JSXOpeningElement').flatMap(({ name: tag }) =>
    typeof tag !== 'string' && typeof tag.name === 'string' && /^[a-z]/.test(tag.name) ? tag.name : [],
  );
}

/** Rollup calls an import what its module calls it, so `<Button>` may come out as `<button>`. */
export function renamedComponents(source: Program, rendered: Program): Omit<Warning, 'where'>[] {
  const [before, after] = [elementsIn(source), elementsIn(rendered)];
  const count = (tags: string[], tag: string): number => tags.filter((one) => one === tag).length;
  return [...new Set(after)]
    .filter((tag) => count(after, tag) > count(before, tag))
    .map((tag) => ({
      problem: `has a component that a .jsx output calls <${tag}>, which JSX takes for an element.`,
      remedy: `Give ${tag} a capital where it is declared, or assign the import to a constant that has one.`,
    }));
}

/** Solid reads `use:focus` as a use of the variable `focus`. Rollup does not, and drops or renames that variable. */
export function lostDirectives(rendered: Program, chunk: Program): Omit<Warning, 'where'>[] {
  return jsxNodes(rendered, 'JSXNamespacedName').flatMap(({ namespace, name: id, at }) => {
    const name = typeof id === 'string' ? id : String(id.name);
    if (namespace?.name !== 'use' || isDeclaredIn([...nodesAt(rendered, at), chunk], name)) return [];
    return {
      problem: `has use:${name}, but a .jsx output loses ${name}, which only that attribute names.`,
      remedy: `Call it instead: ref={(element) => ${name}(element, () => value)}.`,
    };
  });
}

/** Rollup cannot keep the name of a factory that is a default export under another module's name. */
export function lostFactory(rendered: Program, chunk: Program, factory: string): Omit<Warning, 'where'>[] {
  const [name = ''] = factory.split('.');
  if (jsxNodes(rendered, 'JSXOpeningElement').length === 0 || isDeclaredIn([chunk], name)) return [];
  const remedy = `Import ${name} from the module that declares it.`;
  return [{ problem: `needs "${name}" for its JSX, which a .jsx output has under another name.`, remedy }];
}
