// Sources import packages as a bundler allows. Node's rules, by which consumers may read the declarations, are stricter.
import type { BuildContext } from '../bundle/job/context';
import { isRelative } from '../project/resolve';
import { bindingsOf } from './bindings';
import type { Declaration, Edit } from './declaration';
import { fullSpecifier, requiredTypes } from './package-types';
import { contains, type Reference } from './references';
import type { Statement } from './statements';

type Format = 'cjs' | 'esm';

const AS_IMPORT = `with { 'resolution-mode': 'import' }`;

const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** The edits that make a statement import or export types only; undefined where that would lose a value. */
function typeOnly(file: Declaration, statement: Statement, mayLoseValues: boolean): Edit[] | undefined {
  const { keyword, tokens } = statement;
  const [first, second, third] = tokens;
  if (!first || keyword === 'module' || tokens.some(({ text }) => text === '=')) return undefined;
  if (second?.kind === 'string') return [insert(first.end, ' type {} from')];
  if (second?.text === 'type' && third?.text !== 'from' && third?.text !== ',') return [];
  // `import type a, { b }` is not allowed.
  if (third?.text === ',' && second?.kind === 'word') return undefined;
  const values = bindingsOf(statement).filter(({ isType }) => !isType);
  // In a declaration file, `typeof` and `extends` work on what is imported as a type. Exports and aliases do not.
  const passing = file.statements.filter((one) => one !== statement && /^(import|export|namespace)$/.test(one.keyword));
  const isPassedOn = (name: string): boolean => passing.some((one) => one.tokens.some(({ text }) => text === name));
  if (!mayLoseValues && values.some(({ outer }) => keyword === 'export' || isPassedOn(outer))) return undefined;
  const marks = tokens.filter(({ text }, index) => {
    const [before, after] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    return text === 'type' && (before === '{' || before === ',') && !['as', ',', '}', ':'].includes(after ?? '');
  });
  return [insert(first.end, ' type'), ...marks.map(({ start, end }) => ({ start, end: end + 1, text: '' }))];
}

/** The compiler objects at the specifier, and resolves it all the same. */
function silence(file: Declaration, statement: Statement, { start }: Reference): Edit {
  const at = file.text.slice(statement.start, start).includes('\n') ? start : statement.start;
  const newline = at === 0 || file.text[at - 1] === '\n' ? '' : '\n';
  return insert(
    at,
    `${newline}// @ts-ignore Under "module": "node16", TypeScript holds that require() cannot load this.\n`,
  );
}

function forCommonJs(context: BuildContext, file: Declaration, reference: Reference): Edit[] {
  const { specifier, attributes, end } = reference;
  if (attributes && file.text.slice(attributes.start, attributes.end).includes('resolution-mode')) return [];
  // `with { type: 'json' }` is for ES modules only.
  if (attributes) return [{ ...attributes, text: '' }];
  const found = isRelative(specifier) ? 'es-module' : requiredTypes(context, specifier);
  if (found === 'usable') return [];
  const isImportType = file.tokens.some(
    (token, index) =>
      token.end === end && file.tokens[index - 2]?.text === 'import' && file.tokens[index - 1]?.text === '(',
  );
  if (isImportType) return [insert(end, `, { ${AS_IMPORT.replace('with', 'with:')} }`)];
  const statement = file.statements.find((one) => contains(one, reference));
  if (!statement || !file.isModule) return [];
  // Where `require` finds nothing, the JavaScript can have no value from there either.
  const edits = typeOnly(file, statement, found === 'import-only');
  if (edits) return [...edits, insert(end, ` ${AS_IMPORT}`)];
  return found === 'es-module' ? [silence(file, statement, reference)] : [];
}

/** A declaration whose imports are valid in a file of this format. `among` is that of the files around it. */
export function fitPackageImports(
  context: BuildContext,
  file: Declaration,
  format: Format,
  among: Format,
): Declaration {
  const edits = file.references.flatMap((reference) => {
    const { kind, specifier } = reference;
    if (kind === 'path' || kind === 'types' || (kind === 'module' && !file.isModule)) return [];
    if (isRelative(specifier) && (format === among || specifier.endsWith('.cjs'))) return [];
    if (format === 'cjs') return forCommonJs(context, file, reference);
    const full = fullSpecifier(context, specifier);
    return full === specifier ? [] : file.pointing(reference, full);
  });
  return file.edit(edits);
}
