import MagicString from 'magic-string';
import ts from 'typescript';
import type { Entity, Resolved } from './entities';
import type { Modules } from './modules';
import { isIdentifier } from './names';
import type { Part } from './parts';
import { commentsBefore } from './syntax';

export type NameOf = (entity: Entity) => string;

const { ExportKeyword, DefaultKeyword, DeclareKeyword, ClassKeyword, FunctionKeyword } = ts.SyntaxKind;

/** `a`, `a as b` or `a as "b-c"`. */
export function printRenaming(inner: string, outer: string): string {
  const spell = (name: string): string => (isIdentifier(name) ? name : JSON.stringify(name));
  return inner === outer ? spell(inner) : `${spell(inner)} as ${spell(outer)}`;
}

/** The export lists for some names: one for those with a value, one for those without. */
export function printExports(exported: ReadonlyMap<string, Resolved>, nameOf: NameOf, indent = ''): string[] {
  return [false, true].flatMap((isType) => {
    const some = [...exported].filter(([, one]) => one.isType === isType);
    const items = some.map(([name, { entity, comment }]) => comment + printRenaming(nameOf(entity), name));
    const oneEachLine = `\n${items.join(',\n').replace(/^ *(\*)?/gm, (_, star) => `${indent}    ${star ? ' *' : ''}`)}\n${indent}`;
    const list = some.some(([, one]) => one.comment) ? oneEachLine : ` ${items.join(', ')} `;
    return items.length > 0 ? `${indent}export ${isType ? 'type ' : ''}{${list}};` : [];
  });
}

function printNamespace(modules: Modules, file: ts.SourceFile, name: string, nameOf: NameOf): string {
  const exported = modules.exportsOf(file);
  const lists = printExports(exported, nameOf, '    ');
  const isValue = ({ entity }: Resolved): boolean =>
    entity.kind === 'declared' &&
    entity.statements.some(
      (one) => ts.isVariableStatement(one) || ts.isFunctionDeclaration(one) || ts.isClassDeclaration(one),
    );
  // A module is a value even if it exports only types. A namespace is one only if it holds a value, exported or not.
  let filler = '_';
  while ([...exported.values()].some(({ entity }) => nameOf(entity) === filler)) filler += '_';
  const value = [...exported.values()].some(isValue) ? [] : [`    const ${filler}: never;`];
  return [`declare namespace ${name} {`, ...value, ...(lists.length > 0 ? lists : ['    export {};']), '}'].join('\n');
}

/** A statement that exports nothing. At the top of a file it says `declare`, and inside a block it may not. */
function printStatement(statement: ts.Statement, { uses, declares }: Part, nameOf: NameOf, isInBlock: boolean): string {
  const offset = statement.getStart();
  const text = new MagicString(statement.getText());
  const replace = (start: number, end: number, by: string): unknown => text.update(start - offset, end - offset, by);
  for (const { entity, start, end, suffix = '' } of uses) {
    const name = nameOf(entity);
    if (start >= offset && end <= statement.end) replace(start, end, suffix === ` as ${name}` ? name : name + suffix);
  }
  for (const { entity, name } of declares) {
    if (name) replace(name.getStart(), name.end, nameOf(entity));
    else if (ts.isExportAssignment(statement))
      replace(offset, statement.expression.getStart(), `import ${nameOf(entity)} = `);
    else {
      const keyword = statement.getChildren().find(({ kind }) => kind === ClassKeyword || kind === FunctionKeyword);
      if (keyword) replace(keyword.getStart(), keyword.end, `${keyword.getText()} ${nameOf(entity)}`);
    }
  }
  for (const modifier of (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || []) {
    const end = modifier.end + Number(statement.getSourceFile().text[modifier.end] === ' ');
    if ([ExportKeyword, DefaultKeyword, DeclareKeyword].includes(modifier.kind)) replace(modifier.getStart(), end, '');
  }
  const needsNone = [
    ts.isInterfaceDeclaration,
    ts.isTypeAliasDeclaration,
    ts.isImportEqualsDeclaration,
    ts.isExportAssignment,
  ];
  const declare = isInBlock || needsNone.some((is) => is(statement)) ? '' : 'declare ';
  return commentsBefore(statement) + declare + text.toString();
}

/** The text of a part. `into` is the specifier of the chunk that it adds to, if that is not its own. */
export function printPart(modules: Modules, part: Part, nameOf: NameOf, into?: string): string {
  const { node, declares } = part;
  if (!ts.isSourceFile(node)) {
    const text = printStatement(node, part, nameOf, into !== undefined);
    return into === undefined ? text : `declare module ${into} {\n${text}\n}`;
  }
  if (declares[0]) return printNamespace(modules, node, nameOf(declares[0].entity), nameOf);
  return ['declare global {', ...node.statements.map((one) => printStatement(one, part, nameOf, true)), '}'].join('\n');
}
