import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'acorn';
import type { Program } from 'estree';
import { findGlobals } from '../../base/ast';
import { codeOf } from '../../base/errors';
import { isFolder, relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import { packageNameOf } from '../../stages/project/package-json';
import { isRelative } from '../../stages/project/resolve';
import { tryLinks, type Link, type LinkFailure } from '../consumer/link';
import { binsOf } from '../consumer/manifest';
import { isScript } from '../consumer/subpaths';
import type { Examination } from './examination';
import type { LoadedEntry } from './load';
import type { Finding } from './types';

// Loading an entry runs neither the commands, nor what it imports lazily, nor the insides of its functions.

const OF_COMMONJS = ['require', '__dirname', '__filename'];
const IN_FULL = 'Name the file in full, with its extension.';

const fault = (file: string, problem: string, remedy: string): Finding => ({
  ...{ kind: 'load', subject: file, severity: 'error' },
  ...{ where: file, problem, remedy },
});

/** The file's syntax tree, or the error of whichever reading got further. */
function read(text: string): Program | (Error & { pos: number }) {
  const errors: (Error & { pos: number })[] = [];
  for (const sourceType of ['module', 'script'] as const) {
    try {
      return parse(text, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction: true }) as Program;
    } catch (error) {
      errors.push(error as Error & { pos: number });
    }
  }
  return errors.reduce((a, b) => (b.pos > a.pos ? b : a));
}

function ofText({ packed, code }: Examination, file: string): Finding[] {
  const scanned = code.scan(file);
  if (scanned && !scanned.exports) return [];
  const text = readText(path.join(packed.folder, file));
  if (scanned && !OF_COMMONJS.some((name) => text.includes(name))) return [];
  const ast = read(text);
  if (ast instanceof Error) {
    const remedy = 'Publish it compiled: Node runs no JSX, and no TypeScript in a package.';
    return scanned ? [] : [fault(file, `is not JavaScript that Node can run: ${ast.message}.`, remedy)];
  }
  return (scanned ? OF_COMMONJS : []).flatMap((name): Finding[] => {
    const uses = findGlobals(ast, text, [name]).map(([, ...around]) => around);
    const isProbed = uses.some(([parent]) => parent?.type === 'UnaryExpression' && parent.operator === 'typeof');
    if (isProbed || uses.every((around) => around.some(({ type }) => type === 'TryStatement'))) return [];
    const instead = name === 'require' ? 'createRequire(import.meta.url)' : `import.meta.${name.slice(2)}`;
    const problem = `is an ES module, and uses ${name}, which Node defines in CommonJS only.`;
    return [{ ...fault(file, problem, `Use ${instead}.`), severity: 'warning' }];
  });
}

/** A file that an installed dependency lacks. */
function ofRequires({ consumer, code }: Examination, file: string): Finding[] {
  return (code.scan(file)?.imports ?? []).flatMap(({ specifier, byRequire, guarded }): Finding[] => {
    const name = packageNameOf(specifier);
    if (!byRequire || guarded || isRelative(specifier) || isBuiltin(specifier) || name === specifier) return [];
    if (name === '' || !isFolder(path.join(consumer.root, 'node_modules', name))) return [];
    try {
      return (createRequire(path.join(consumer.packageDir, file)).resolve(specifier), []);
    } catch (error) {
      const finding = fault(file, `requires ${specifier}, which ${name} does not have.`, 'Correct the path.');
      return codeOf(error) === 'MODULE_NOT_FOUND' ? [{ ...finding, kind: 'missing-file', subject: specifier }] : [];
    }
  });
}

/** Other parts of the check tell of packages that are absent or closed. What fails inside one is not the author's. */
function ofFailure({ consumer, packed }: Examination, link: Link, { code, message, stack }: LinkFailure): Finding[] {
  const { packageDir, root } = consumer;
  const own = (file: string): string | undefined => [relativeTo(packageDir, file)].find((one) => packed.files.has(one));
  const [, target, from = ''] =
    /^(?:Cannot find module|Directory import) '(.*?)'.* imported from (.*)/.exec(message) ?? [];
  if (target !== undefined) {
    const where = own(from) ?? (path.basename(from).startsWith('.') ? link.importer : undefined);
    const subject = relativeTo(packageDir, target).replace(/^(\.\.\/)+(.*node_modules\/)?/, '');
    const problem = `imports ${subject}, which Node does not find.`;
    return where ? [{ ...fault(where, problem, `Correct the path. ${IN_FULL}`), kind: 'missing-file', subject }] : [];
  }
  const packageUrl = `${pathToFileURL(packageDir).href}/`;
  const plain = message
    .replace(/\n[^]*/, '')
    .replaceAll(packageUrl, '')
    .replaceAll(`${pathToFileURL(root).href}/`, '');
  if (/^ERR_IMPORT_(ASSERTION_TYPE|ATTRIBUTE)_MISSING$/.test(`${code}`)) {
    const problem = `fails to load: ${plain}.`;
    return message.includes(packageUrl) ? [fault(link.importer, problem, "Import it with { type: 'json' }.")] : [];
  }
  // The stack of a name that cannot be linked starts with the place of the import.
  const importer = stack?.startsWith(packageUrl) && /^[^\n]*(?=:\d+\n)/.exec(stack.slice(packageUrl.length))?.[0];
  if (!importer || !/export named|Named export/.test(message)) return [];
  const remedy = 'Correct the name. From CommonJS, import the default export and take the name from that.';
  return [fault(decodeURIComponent(importer), `fails to load: ${plain.replace(/\.?$/, '.')}`, remedy)];
}

/** Faults that Node would meet in the commands, and in the entries that loaded once they are used. Nothing is run. */
export async function checkUnloaded(examination: Examination, loaded: readonly LoadedEntry[]): Promise<Finding[]> {
  const { packed, code, consumer, options } = examination;
  const isForNode = (file: string): boolean =>
    packed.files.has(file) && /^#!.*\bnode\b/.test(readText(path.join(packed.folder, file)));
  const isCode = (file: string): boolean => isScript(file) || path.extname(file) === '';
  const commands = [...new Set(binsOf(packed.manifest).map(([, file]) => file))].filter(isCode).filter(isForNode);
  const entries = loaded.flatMap(({ loads }) =>
    loads.flatMap(({ dom, report, target }) => (!dom && report.ending.how === 'loaded' ? target.file : [])),
  );
  const files = [...code.reach([...commands, ...entries])].filter(isCode);
  const links: Link[] = [
    ...commands
      .filter((file) => code.scan(file)?.exports)
      .map((importer) => ({ importer, specifier: `./${encodeURIComponent(path.posix.basename(importer))}` })),
    ...files.flatMap((importer) =>
      (code.scan(importer)?.imports ?? [])
        .filter(({ isLazy, guarded, hasAttributes }) => isLazy && !guarded && !hasAttributes)
        .filter(({ specifier }) => !isBuiltin(specifier) && !specifier.includes(':'))
        .map(({ specifier }) => ({ importer, specifier })),
    ),
  ];
  const failures = await tryLinks(consumer, links, options.timeout);
  return [
    ...files.flatMap((file) => [...ofText(examination, file), ...ofRequires(examination, file)]),
    ...links.flatMap((link, at) => (failures[at] ? ofFailure(examination, link, failures[at]) : [])),
  ];
}
