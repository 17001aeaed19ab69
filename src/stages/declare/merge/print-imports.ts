import ts from 'typescript';
import { groupBy } from '../../../base/group-by';
import type { Root } from './chunks';
import { reexportOf, type Imported, type Source } from './entities';
import type { Modules } from './modules';
import { printRenaming, type NameOf } from './print-part';
import { specifierOf } from './program';
import { commentsBefore, isAmbientBlock, specifierIn } from './syntax';

const tailOf = ({ specifier, attributes }: Source): string => `from ${specifier}${attributes};`;

export function printImports(entities: readonly Imported[], nameOf: NameOf): string[] {
  const keywordOf = ({ isPlain }: Imported): string => (isPlain ? 'import' : 'import type');
  const isListed = ({ form, member }: Imported): boolean => form === 'named' && member !== 'default';
  const alone = entities
    .filter((one) => !isListed(one))
    .map((one) => {
      const head = `${keywordOf(one)} ${one.form === 'namespace' ? '* as ' : ''}${nameOf(one)}`;
      return one.form === 'require' ? `${head} = require(${one.from.specifier});` : `${head} ${tailOf(one.from)}`;
    });
  const lists = groupBy(entities.filter(isListed), (one) => keywordOf(one) + tailOf(one.from));
  const listed = [...lists.values()].flatMap((list) => {
    const names = list.map((one) => printRenaming(one.member ?? '', nameOf(one))).join(', ');
    return list[0] ? `${keywordOf(list[0])} { ${names} } ${tailOf(list[0].from)}` : [];
  });
  return [...alone, ...listed];
}

/** A root's `export *` and `export * as` of what is not merged. */
export function printStars(modules: Modules, { file }: Root): string[] {
  const line = (isType: boolean, what: string, from: Source): string =>
    `export ${isType ? 'type ' : ''}${what} ${tailOf(from)}`;
  const named = [...modules.exportsOf(file)].flatMap(([name, { entity, isType, comment }]) => {
    const from = reexportOf(entity)?.of;
    return from ? comment + line(isType, `* as ${printRenaming(name, name)}`, from) : [];
  });
  return [...modules.starsOf(file).map(({ from, isType }) => line(isType, '*', from)), ...named];
}

/** What must open a root's file: its own description, and the `/// <reference>`s of all that is merged into it. */
export function printHeader({ file: own, loaded }: Root): string[] {
  const directive = (kind: string, { fileName, resolutionMode }: ts.FileReference): string => {
    const mode = resolutionMode && (resolutionMode === ts.ModuleKind.CommonJS ? 'require' : 'import');
    return `/// <reference ${kind}="${fileName}"${mode ? ` resolution-mode="${mode}"` : ''} />`;
  };
  const directives = loaded.flatMap((file) => [
    ...file.libReferenceDirectives.map((one) => directive('lib', one)),
    ...file.typeReferenceDirectives.map((one) => directive('types', one)),
    ...file.referencedFiles
      .filter(
        (one) =>
          !loaded.some((other) => other.fileName === ts.resolveTripleslashReference(one.fileName, file.fileName)),
      )
      .map((one) => directive('path', one)),
  ]);
  const [first] = own.statements;
  const opening = first && specifierIn(first) ? commentsBefore(first).trimEnd() : '';
  const isDescription = /@(packageDocumentation|module|license)\b/.test(opening);
  return [
    ...directives,
    ...(isDescription ? [opening] : []),
    ...own.statements.filter(ts.isNamespaceExportDeclaration).map((one) => one.getText()),
  ];
}

/**
 * The modules that a root loads for their globals and augmentations, whether or not it needs their names: those that
 * are imported with no names, and those that plainly declare such things.
 */
export function loadedSpecifiers(modules: Modules, { loaded }: Root, isOptional: (name: string) => boolean): string[] {
  return loaded
    .flatMap((file) => [...file.statements])
    .flatMap((statement) => {
      const literal = specifierIn(statement) as ts.StringLiteral | undefined;
      if (!literal) return [];
      const { specifier, symbol, file } = modules.sourceOf(literal);
      if (file || loaded.some((one) => literal.text === specifierOf(one.fileName))) return [];
      if (ts.isImportDeclaration(statement) && !statement.importClause) return specifier;
      const acts = symbol?.declarations?.find(ts.isSourceFile)?.statements.some(isAmbientBlock);
      return acts && !isOptional(literal.text) ? specifier : [];
    });
}
