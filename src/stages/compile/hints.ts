import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { Diagnostic } from '../../base/errors';
import { isDeclaration, isJavaScript, isTypeScript } from '../../base/file-kinds';
import { isImportedFile } from '../../base/imported-files';
import { isFile } from '../../base/paths';
import { readText } from '../../base/read-text';
import type { Project } from '../project';
import { findInstalled, packageNameOf, pathsIn, readManifest } from '../project/package-json';

const MODULE_NOT_FOUND = [2307, 2882];
const NAME_NOT_FOUND = [2304, 2552];
/** The codes of syntax errors lie below it. */
const FIRST_TYPE_ERROR = 2000;
/** `</a>`, `</>` or `<a />`. TypeScript has no syntax that looks like these. */
const END_OF_ELEMENT = /<\/[\w.:-]*>|\/>/;
const TAG = /<[\w>/]|\/>/;

/** Whether `name` is a link to a package's checkout, which has none of the outputs that its package.json names. */
function isUnbuilt(root: string, name: string): boolean {
  const folder = findInstalled(root, name);
  if (!folder || realpathSync(folder).split(path.sep).includes('node_modules')) return false;
  const { exports, main, module, types } = readManifest(folder);
  const outputs = pathsIn([exports, main, module, types]).filter(
    (file) => (isJavaScript(file) || isDeclaration(file)) && !file.includes('*'),
  );
  return outputs.length > 0 && !outputs.some((file) => isFile(path.join(folder, file)));
}

function importHint({ root }: Project, { code, message }: Diagnostic): string | undefined {
  const specifier = MODULE_NOT_FOUND.includes(code) ? /'([^']+)'/.exec(message)?.[1] : undefined;
  if (!specifier) return undefined;
  if (isImportedFile(specifier))
    return 'Add /// <reference types="tsx-pack/client" /> as the first line of a .d.ts file in src. Below code, it does nothing.';
  const name = packageNameOf(specifier);
  return /^[@\w]/.test(name) && isUnbuilt(root, name)
    ? `${name} is a workspace package that is not built yet. Build it first.`
    : undefined;
}

/** For a name that the build replaces, of which the compiler knows nothing. */
function nameHint({ options }: Project, { code, message }: Diagnostic): string | undefined {
  const name = NAME_NOT_FOUND.includes(code) ? /'([^']+)'/.exec(message)?.[1] : undefined;
  if (name === '__DEV__') return 'Add declare const __DEV__: boolean to a .d.ts file in src.';
  if (name === undefined || !Object.hasOwn(options.define ?? {}, name)) return undefined;
  return `"define" gives it a value, but no type. Add declare const ${name}, with its type, to a .d.ts file in src.`;
}

/** For each file that holds JSX and may not, the first syntax error on a line with a tag. */
function jsxHints(diagnostics: readonly Diagnostic[]): Map<Diagnostic, string> {
  const syntax = diagnostics.filter(({ code }) => code < FIRST_TYPE_ERROR);
  const hints = new Map<Diagnostic, string>();
  for (const file of new Set(syntax.map((one) => one.file ?? ''))) {
    const text = isTypeScript(file) && !file.endsWith('.tsx') && isFile(file) ? readText(file) : '';
    if (!END_OF_ELEMENT.test(text)) continue;
    const lines = text.split('\n');
    const first = syntax.find((one) => one.file === file && TAG.test(lines[(one.line ?? 0) - 1] ?? ''));
    if (first) hints.set(first, `Only a .tsx file may hold JSX. Rename it to ${path.parse(file).name}.tsx.`);
  }
  return hints;
}

/** Adds a remedy to the errors whose own words do not lead to one. */
export function withHints(project: Project, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const jsx = jsxHints(diagnostics);
  return diagnostics.map((one) => {
    const hint = jsx.get(one) ?? importHint(project, one) ?? nameHint(project, one);
    return hint ? { ...one, message: `${one.message}\n  ${hint}` } : one;
  });
}
