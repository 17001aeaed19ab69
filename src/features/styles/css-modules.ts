import postcss, { type Root } from 'postcss';
import postcssModules from 'postcss-modules';
import { UserError } from '../../base/errors';
import { didYouMean, quoted } from '../../base/nearest';
import { relativeTo } from '../../base/paths';
import type { Project } from '../../stages/project';
import { classNamer } from './scope';

export type Classes = Readonly<Record<string, string>>;

// postcss-modules looks each word up in plain objects, and so would replace `.constructor` with a function's text.
const INHERITED = /(?<![\w-])(constructor|toString|toLocaleString|valueOf|hasOwnProperty|isPrototypeOf)(?![\w-])/g;
const MASK = '__masked__';
const mask = (text: string): string => text.replace(INHERITED, `$1${MASK}`);
const unmask = (text: string): string => text.replaceAll(MASK, '');

function changeWords(root: Root, change: (text: string) => string): void {
  root.walk((node) => {
    if (node.type === 'rule') node.selector = change(node.selector);
    else if (node.type === 'decl') node.value = change(node.value);
    else if (node.type === 'atrule') node.params = change(node.params);
  });
}

/** Renames the local names in a tree, and returns them. `compose` gives those of a file that it refers to. */
export async function scopeSheet(
  project: Project,
  file: string,
  root: Root,
  compose: (specifier: string) => Promise<Classes>,
): Promise<Classes> {
  const missing: UserError[] = [];
  // The stock loader would copy the other file's rules into each module that composes it, and knows no Sass.
  class Loader {
    async fetch(specifier: string): Promise<Classes> {
      const others = await compose(specifier);
      return new Proxy(others, {
        get(_, masked: string) {
          const name = unmask(masked);
          if (Object.hasOwn(others, name)) return mask(others[name] ?? '');
          if (name === 'then') return undefined;
          const known = Object.keys(others);
          const remedy = didYouMean(name, known, quoted) ?? 'Add it there.';
          missing.push(new UserError(relativeTo(project.root, file), `${specifier} has no "${name}".`, remedy));
          return '';
        },
      });
    }
  }
  let classes: Classes = {};
  const nameOf = classNamer(project, file, root.toString());
  const plugin = postcssModules({
    Loader,
    generateScopedName: (local) => mask(nameOf(unmask(local))),
    getJSON: (_file, names) => void (classes = names),
  });
  changeWords(root, mask);
  await postcss([plugin]).process(root, { from: file, map: false });
  changeWords(root, unmask);
  if (missing[0]) throw missing[0];
  return Object.fromEntries(Object.entries(classes).map(([name, value]) => [unmask(name), unmask(value)]));
}
