import postcss, { type Root } from 'postcss';
import postcssModules from 'postcss-modules';
import { UserError } from '../errors';
import { nearest } from '../nearest';
import { relativeTo } from '../paths';
import type { Project } from '../project';
import { classNamer } from './scope';

export type Classes = Readonly<Record<string, string>>;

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
        get(_, name: string) {
          if (Object.hasOwn(others, name)) return others[name];
          if (name === 'then') return undefined;
          const known = Object.keys(others);
          const remedy = known.length > 0 ? `Did you mean "${nearest(name, known)}"?` : 'Add it there.';
          missing.push(new UserError(relativeTo(project.root, file), `${specifier} has no "${name}".`, remedy));
          return '';
        },
      });
    }
  }
  let classes: Classes = {};
  const plugin = postcssModules({
    Loader,
    generateScopedName: classNamer(project, file, root.toString()),
    getJSON: (_file, names) => void (classes = names),
  });
  await postcss([plugin]).process(root, { from: file, map: false });
  if (missing[0]) throw missing[0];
  return classes;
}
