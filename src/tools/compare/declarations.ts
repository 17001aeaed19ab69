import ts from 'typescript';
import { groupBy } from '../../base/group-by';
import type { Consumer } from '../consumer/consumer';
import { namesIn } from '../consumer/declared-names';
import { subpathFor, type Subpath } from '../consumer/subpaths';
import { declarationsFor, isOwnFile } from '../consumer/typescript';
import { listNames } from '../shared/list-names';
import type { EntryChanges } from './entries';
import { lostInside } from './namespaces';
import { Narrowing, type Versions } from './narrowing';
import { CONSUMERS } from './paths';
import { exportSubject, type Pair } from './release';
import { programMaker } from './type-program';
import type { Changes, Difference } from './types';

/** An entry's declaration file in the earlier release, in the current one, and in a second copy of the earlier. */
interface Typed {
  entry: Subpath;
  files: Versions<string>;
}

function moduleOf(program: ts.Program, file: string): ts.Symbol | undefined {
  const source = program.getSourceFile(file);
  return source && program.getTypeChecker().getSymbolAtLocation(source);
}

/** What a declaration file exports. The value of `export =` goes by `default`. */
function exportsOf(program: ts.Program, file: string): Map<string, ts.Symbol> {
  const checker = program.getTypeChecker();
  const module = moduleOf(program, file);
  const target = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const assigned = module?.exports?.get(ts.InternalSymbolName.ExportEquals);
  const named = (module ? checker.getExportsOfModule(module) : []).filter(
    (one) => !(one.flags & ts.SymbolFlags.Prototype),
  );
  return new Map([
    ...(assigned ? [['default', target(assigned)] as const] : []),
    ...named.map((one) => [one.name, target(one)] as const),
  ]);
}

function typeParametersOf(symbol: ts.Symbol): readonly ts.TypeParameterDeclaration[] {
  const declared = symbol.declarations?.find(
    (one) => ts.isInterfaceDeclaration(one) || ts.isTypeAliasDeclaration(one) || ts.isClassDeclaration(one),
  );
  return declared?.typeParameters ?? [];
}

const neededArguments = (symbol: ts.Symbol): number => typeParametersOf(symbol).filter((one) => !one.default).length;
const isPureType = ({ flags }: ts.Symbol): boolean =>
  Boolean(flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias)) && !(flags & ts.SymbolFlags.Class);

function difference(
  { subpath, specifier }: Subpath,
  name: string,
  breaks: boolean,
  problem: string,
  remedy: string,
): Difference {
  return {
    kind: breaks ? 'type' : 'declaration',
    subject: exportSubject(subpath, name),
    breaks,
    where: specifier,
    problem,
    remedy,
  };
}

function compareNames(program: ts.Program, { entry, files: [was, file] }: Typed, loaded?: EntryChanges): Changes {
  const checker = program.getTypeChecker();
  const [before, after] = [exportsOf(program, was), exportsOf(program, file)];
  const [hadValues, hasValues] = [was, file].map((one) => {
    const source = program.getSourceFile(one);
    return source && namesIn(checker, source);
  });
  // Code that used such a value compiled, and then failed. tsup's `cjsInterop` declares them without `splitting`.
  const isFalse = ([name, { flags }]: [string, ts.Symbol]): boolean =>
    Boolean(flags & ts.SymbolFlags.Value) &&
    !(flags & (ts.SymbolFlags.Type | ts.SymbolFlags.Namespace)) &&
    loaded?.earlierNames?.has(name) === false;
  const isAssigned = moduleOf(program, was)?.exports?.has(ts.InternalSymbolName.ExportEquals);
  const untrue = [...before]
    .filter((one) => isAssigned && one[0] !== 'default' && !after.has(one[0]) && isFalse(one))
    .map(([name]) => name);
  const differences = [...before].flatMap(([name, symbol]) => {
    if (untrue.includes(name)) return [];
    const now = after.get(name);
    const isValue = hadValues?.values.includes(name);
    const lostType =
      now &&
      !checker.isUnknownSymbol(symbol) &&
      !checker.isUnknownSymbol(now) &&
      symbol.flags & ts.SymbolFlags.Type &&
      !(now.flags & ts.SymbolFlags.Type);
    const lostValue =
      isValue && hasValues && !hasValues.partial && ![...hasValues.values, ...hasValues.unsure].includes(name);
    // `export =` and named exports are two ways to declare one module, and loading has compared what that holds.
    if (!now && name === 'default' && !isValue && !isPureType(symbol)) return [];
    const remedy = 'Export it again. If it has a new name, keep the old one as an alias.';
    if (now && !lostType && !lostValue) {
      // The members of `export =` are among the module's own exports.
      const inner = lostInside(checker, symbol, now).filter((one) => name !== 'default' || !before.has(one));
      return inner.map((one) => difference(entry, `${name}.${one}`, true, `the type ${name}.${one} is gone.`, remedy));
    }
    const problem = isValue && !lostType ? `${name} is no longer declared as a value.` : `the type ${name} is gone.`;
    return difference(entry, name, true, problem, remedy);
  });
  if (untrue[0]) {
    const problem = `values that its code never exported are no longer declared: ${listNames(untrue)}.`;
    differences.push(
      difference(entry, untrue[0], false, problem, 'That matters only where a type says "typeof" of one.'),
    );
  }
  const added = [...after.keys()].filter((name) => !before.has(name) && name !== 'default' && before.size > 0);
  return { differences, additions: added.map((name) => exportSubject(entry.subpath, name)) };
}

/** Generic types can be compared only once they have arguments, so a file is written that gives each `any`. */
function instantiations(
  program: ts.Program,
  typed: readonly Typed[],
): { entry: Subpath; name: string; text: string }[] {
  return typed.flatMap(({ entry, files }) => {
    const after = exportsOf(program, files[1]);
    return [...exportsOf(program, files[0])].flatMap(([name, symbol]) => {
      if (!isPureType(symbol) || !after.has(name) || !/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)) return [];
      const given = typeParametersOf(symbol).map(() => 'any');
      const types = files.map((file) => {
        const specifier = JSON.stringify(file.replace(/\.d\.([cm]?)ts$/, '.$1js'));
        return `import(${specifier}).${name}${given.length > 0 ? `<${given}>` : ''}`;
      });
      return { entry, name, text: `[${types}]` };
    });
  });
}

/** Types that are gone, and declarations that no longer accept what they did. `twin` has the earlier release again. */
export function compareDeclarations(
  { earlier, current }: Pair,
  twin: Consumer,
  loaded: readonly EntryChanges[],
): Changes[] {
  const untyped: Difference[] = [];
  const all = earlier.entries.flatMap((entry) => {
    const { subpath, specifier } = entry;
    return (['import', 'require'] as const).flatMap((loader): Typed[] => {
      const [was, copy] = [earlier.consumer, twin].map((one) => declarationsFor(one, specifier, loader));
      const file = declarationsFor(current.consumer, subpathFor(current.packed, subpath).specifier, loader);
      if (was && file && copy) return [{ entry, files: [was, file, copy] }];
      if (was && isOwnFile(earlier.consumer, was) && current.fileFor(subpath, CONSUMERS[loader])) {
        const remedy = 'Name its declarations in "types", or in a "types" condition.';
        untyped.push({
          kind: 'type',
          subject: subpath,
          breaks: true,
          where: specifier,
          problem: `has no types any more for ${loader}.`,
          remedy,
        });
      }
      return [];
    });
  });
  const typed = [...groupBy(all, ({ files }) => `${files}`).values()].map(([first]) => first);

  const make = programMaker([earlier.consumer, current.consumer, twin]);
  const roots = typed.flatMap(({ files }) => files);
  const listed = instantiations(make(roots).program, typed);
  const { program, extra } = make(
    roots,
    `export {};\n${listed.map(({ text }, at) => `type T${at} = ${text};`).join('\n')}`,
  );
  const checker = program.getTypeChecker();
  const narrowing = new Narrowing(checker, ({ declarations = [] }) =>
    declarations.some((one) => isOwnFile(earlier.consumer, one.getSourceFile().fileName)),
  );
  const narrowed = (entry: Subpath, name: string, problem: string | undefined): Difference[] =>
    problem
      ? [difference(entry, name, false, `${problem}.`, 'Accept the earlier form too, if consumers may be using it.')]
      : [];

  const aliases = extra?.statements.filter(ts.isTypeAliasDeclaration) ?? [];
  const ofTypes = listed.flatMap(({ entry, name }, at) => {
    const [before, after, copy] = (aliases[at]?.type as ts.TupleTypeNode).elements.map((one) =>
      checker.getTypeFromTypeNode(one),
    );
    return before && after && copy ? narrowed(entry, name, narrowing.ofType(name, [before, after, copy])) : [];
  });
  const ofValues = typed.flatMap(({ entry, files }) => {
    const [before, after, copy] = files.map((file) => exportsOf(program, file));
    return [...(before ?? [])].flatMap(([name, symbol]) => {
      const [now, again] = [after?.get(name), copy?.get(name)];
      if (!now || !again || checker.isUnknownSymbol(now)) return [];
      if (
        neededArguments(now) > neededArguments(symbol) ||
        (now.flags & ts.SymbolFlags.Type && typeParametersOf(now).length < typeParametersOf(symbol).length)
      ) {
        return narrowed(entry, name, `${name} takes another number of type arguments`);
      }
      if (!(symbol.flags & ts.SymbolFlags.Value && now.flags & ts.SymbolFlags.Value)) return [];
      const typeOf = (one: ts.Symbol): ts.Type => checker.getTypeOfSymbol(one);
      return narrowed(
        entry,
        name,
        narrowing.ofValue(name === 'default' ? 'the default export' : name, [
          typeOf(symbol),
          typeOf(now),
          typeOf(again),
        ]),
      );
    });
  });
  return [
    ...typed.map((one) =>
      compareNames(
        program,
        one,
        loaded.find(({ subpath }) => subpath === one.entry.subpath),
      ),
    ),
    { differences: [...untyped, ...ofTypes, ...ofValues], additions: [] },
  ];
}
