import type { Warning } from '../../base/errors';
import { bindingsOf, type Binding } from './bindings';
import type { Declaration, Edit } from './declaration';
import type { Graph } from './graph';
import { allExports, originOf, type Origin } from './origins';
import { Scope } from './scope';
import { hasModifier, isVariable, type Statement } from './statements';

const TYPE_KEYWORDS = ['class', 'enum', 'interface', 'type'];

function declaresAny(origin: Origin | undefined, keywords: readonly string[]): boolean {
  return origin?.statements.some(({ keyword }) => keywords.includes(keyword)) ?? false;
}

/** The edits that make a statement export nothing. A default export with no name gets `anonymous`. */
function unexporting(file: Declaration, statement: Statement, anonymous: string): Edit[] {
  const { keyword, modifiers, tokens, names, start } = statement;
  if (keyword === 'export') {
    // Whatever the other module adds to globals must still be loaded.
    const from = bindingsOf(statement).find(({ outer }) => outer === '*')?.from;
    return [from ? { start, end: statement.end, text: `import ${JSON.stringify(from)};` } : file.removing(statement)];
  }
  if (!hasModifier(statement, 'export')) return [];
  const text = ['import', 'interface', 'type'].includes(keyword) ? '' : 'declare ';
  const edits = [{ start, end: tokens[modifiers.length]?.start ?? start, text }];
  const end = tokens.find((token) => token.text === keyword)?.end ?? start;
  return keyword === 'import' || names.length > 0 ? edits : [...edits, { start: end, end, text: ` ${anonymous}` }];
}

/**
 * Describes `module.exports = <the default export>`. Nothing may be exported beside `export =`, so the module's types
 * become members of a namespace that merges with the value, from where `import type { A }` finds them.
 */
export function withExportEquals(
  graph: Graph,
  file: Declaration,
  warn: (warning: Omit<Warning, 'where'>) => void,
): Declaration {
  const exported = allExports(graph, file);
  const main = exported.find(({ outer }) => outer === 'default');
  if (!main) return file;
  const types = exported.filter((binding) => binding !== main);
  const scope = new Scope(graph, file);
  const anonymous = scope.fresh('default');
  const origin = originOf(graph, file, main);
  let value = main.inner === 'default' && main.from === undefined ? anonymous : scope.local(main);

  // A namespace cannot merge with an import, so a constant stands in for one.
  const isImported = origin?.file !== file;
  if (isImported && types.length > 0) {
    const target = value;
    value = anonymous;
    scope.lines.push(`declare const ${value}: typeof ${target};`);
    if (declaresAny(origin, TYPE_KEYWORDS)) scope.alias(value, target, origin);
  }

  // Beside a variable, the namespace must hold nothing that could be a value, as any import or class could.
  const isBesideVariable = isImported || origin.statements.some(isVariable);
  const member = (binding: Binding): string[] => {
    const found = originOf(graph, file, binding);
    const isOnlyType =
      found?.file === file && found.statements.every(({ keyword }) => /^(interface|type|namespace)$/.test(keyword));
    const needsAlias = isBesideVariable && !isOnlyType;
    if (
      binding.outer === '*' ||
      (needsAlias && (binding.inner === '*' || (found && !declaresAny(found, TYPE_KEYWORDS))))
    ) {
      const what = binding.outer === '*' ? `what it exports from "${binding.from}"` : `its export "${binding.outer}"`;
      warn({
        problem: `${what} cannot be declared beside "export =", and is left out.`,
        remedy: 'Export each type by name.',
      });
      return [];
    }
    let local = scope.local(binding);
    if (needsAlias) {
      const target = local;
      local = scope.fresh(`${binding.outer}Type`);
      scope.alias(local, target, found);
    }
    return [local === binding.outer ? local : `${local} as ${binding.outer}`];
  };
  const members = types.flatMap(member);
  if (members.length > 0)
    scope.lines.push(`declare namespace ${value} {`, `    export type { ${members.join(', ')} };`, '}');

  return file.edit([
    ...file.statements.flatMap((statement) => unexporting(file, statement, anonymous)),
    file.appending([...scope.lines, `export = ${value};`]),
  ]);
}
