import path from 'node:path';
import { ancestors, relativeTo } from '../../../base/paths';
import { isRecord, readText } from '../../../base/read-text';
import type { Options } from '../../../stages/project/options';
import { readManifest } from '../../../stages/project/package-json';
import type { Note } from '../old/types';

const NAMES_DECLARATIONS = /\.d\\*\.[cm]?ts/;
/** The extension without a file's name, as in `'.ts'`, `*.ts`, `*.{js,ts}` and `(js|ts)$`. */
const NAMES_EXTENSION = /(?<![\w-])\.[cm]?ts\b|[{(|,][cm]?ts[})|,]/;
/** A replacement such as `$1.js`, `\1.js`, `${name}.js` or `name + '.js'`. */
const ADDS_EXTENSION = /([$\\]\d|[&}]|\+\s*['"`])\\*\.[cm]?js\b/;
/** The keyword as part of a pattern, as in `/from '(.*)'/`. */
const MATCHES_IMPORTS = /[/(|#^'"`](\\b)?(from|import)\b/;
const REPLACES_TEXT = /\b(sed|perl|awk|sd|(rex)?replace(All|InFile\w*)?)\b/;

/** Whether a program or a command replaces text in files that may be declarations. */
function mayEditDeclarations(text: string): boolean {
  const addsExtensions = ADDS_EXTENSION.test(text) && MATCHES_IMPORTS.test(text);
  return REPLACES_TEXT.test(text) && (NAMES_DECLARATIONS.test(text) || NAMES_EXTENSION.test(text) || addsExtensions);
}

/** The scripts that do such editing themselves. A workspace's root may do it for its members. */
function editingScripts(root: string): string[] {
  return ancestors(root).flatMap((folder) => {
    const { scripts } = readManifest(folder);
    return Object.entries(isRecord(scripts) ? scripts : {})
      .filter(([, text]) => mayEditDeclarations(String(text)))
      .map(([name]) => `${relativeTo(root, path.join(folder, 'package.json'))}: scripts.${name}`);
  });
}

/**
 * A step of the user's that edits the declarations was written for the old tool's. If it adds extensions to their
 * imports, it would add them twice. So it gets the imports that it has always got, which is safe whatever it does.
 */
export function laterStepsOption(root: string, programs: readonly string[], note: Note): Options {
  const isEditor = (text: string): boolean => NAMES_DECLARATIONS.test(text) || mayEditDeclarations(text);
  const editors = [
    ...programs.filter((file) => isEditor(readText(file))).map((file) => relativeTo(root, file)),
    ...editingScripts(root),
  ];
  for (const where of editors) {
    note({
      where,
      problem: 'may work on the declarations, so "typeExtensions": false leaves their imports without extensions.',
      remedy: 'tsx-pack can add those, as in "./one.js". For that, delete the option, and any step that adds them.',
    });
  }
  return editors.length > 0 ? { typeExtensions: false } : {};
}
