import { relativeTo } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import type { Options } from '../../../stages/project/options';
import type { Note } from '../old/types';

/**
 * A program of the user's that edits the declarations was written for the old tool's. If it adds extensions to their
 * imports, it would add them twice. So it gets the imports that it has always got, which is safe whatever it does.
 */
export function laterStepsOption(root: string, programs: readonly string[], note: Note): Options {
  const editors = programs.filter((one) => /\.d\\?\.[cm]?ts/.test(readText(one)));
  for (const file of editors) {
    note({
      where: relativeTo(root, file),
      problem: 'works on the declarations, so "typeExtensions": false leaves their imports without extensions.',
      remedy: 'tsx-pack can add those, as in "./one.js". For that, delete the option, and any step that adds them.',
    });
  }
  return editors.length > 0 ? { typeExtensions: false } : {};
}
