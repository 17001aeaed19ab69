// Writes a consumer that asks a library's types one question a line. The questions come from `tsc`'s declarations.
// Many lines are meant to fail: what counts is that each gets the same verdict from both sets of declarations.
const ts = require('typescript');

const PRELUDE = [
  'declare function is<A, B>(same: (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false): void;',
  'type Made<T> = T extends abstract new (...args: any) => infer R ? R : never;',
  'type IsAny<T> = 0 extends 1 & T ? true : false;',
];
const isName = (name) => /^[a-z_$][\w$]*$/i.test(name);

class Questions {
  lines = [];
  /** One way to each type that has an identity. Any other way must lead to the same type. */
  #firstWay = new Map();
  #seen = new Set();

  constructor(program, depth) {
    this.program = program;
    this.checker = program.getTypeChecker();
    this.depth = depth;
  }

  /** Asks what each export is, in every meaning, whether or not it has that meaning. */
  ofNamespace(path, symbol, level = 0) {
    const { checker } = this;
    for (const exported of checker
      .getExportsOfModule(symbol)
      .filter(({ name }) => isName(name) && name !== 'prototype')) {
      const name = `${path}.${exported.name}`;
      const target = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const parameters =
        target.declarations?.find((one) => one.typeParameters && !ts.isFunctionLike(one))?.typeParameters ?? [];
      const required = parameters.filter((one) => !one.default).map(() => 'any');
      const type = required.length > 0 ? `${name}<${required}>` : name;
      this.lines.push(`${name};`, `is<IsAny<${type}>, false>(true);`);
      if (target.flags & ts.SymbolFlags.Type) this.ofType(type, checker.getDeclaredTypeOfSymbol(target), this.depth);
      if (target.flags & ts.SymbolFlags.Value)
        this.ofType(`(typeof ${name})`, checker.getTypeOfSymbol(target), this.depth);
      if (target.flags & ts.SymbolFlags.Namespace && level < 2) this.ofNamespace(name, target, level + 1);
    }
  }

  ofType(path, type, depth) {
    const { checker, lines } = this;
    const same = (other) => lines.push(`is<${path}, ${other}>(true);`);
    const declaration = type.symbol?.declarations?.[0];
    if (type.isLiteral() && !(type.flags & ts.TypeFlags.EnumLiteral)) return same(checker.typeToString(type));
    if (type.intrinsicName) return same(type.intrinsicName === 'error' ? 'any' : type.intrinsicName);
    if (
      declaration &&
      this.program.isSourceFileDefaultLibrary(declaration.getSourceFile()) &&
      ts.isInterfaceDeclaration(declaration) &&
      !declaration.typeParameters
    )
      return same(type.symbol.name);

    lines.push(`is<IsAny<${path}>, false>(true);`);
    if (this.#firstWay.has(type)) lines.push(`((one: ${path}): ${this.#firstWay.get(type)} => one);`);
    else this.#firstWay.set(type, path);
    const members =
      type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? checker.getPropertiesOfType(type) : [];
    const isOpen = (one) =>
      !one.valueDeclaration ||
      !(ts.getCombinedModifierFlags(one.valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
    const open = members.filter((one) => isOpen(one) && !/^(__@|#)/.test(one.escapedName));
    // `keyof` lists what passed an `export type *`, though it cannot be read. No single file can say that.
    const hasPhantom = open.some(({ name }) => !checker.getPropertyOfType(type, name));
    if (open.length < 40 && !hasPhantom)
      lines.push(
        `is<keyof ${path} & string, ${open.map(({ name }) => JSON.stringify(name)).join(' | ') || 'never'}>(true);`,
      );
    // The same type may be reached by a wrong name, which the lines above show. Its insides need no second look.
    if (depth === 0 || this.#seen.has(type)) return undefined;
    this.#seen.add(type);
    for (const member of open.filter(({ name }) => name !== 'prototype').slice(0, 12))
      this.ofType(`${path}[${JSON.stringify(member.name)}]`, checker.getTypeOfSymbol(member), depth - 1);
    const [call, construct] = [type.getCallSignatures().at(-1), type.getConstructSignatures().at(-1)];
    if (call) lines.push(`is<Parameters<${path}>['length'], ${call.parameters.length}>(true);`);
    if (call) this.ofType(`ReturnType<${path}>`, call.getReturnType(), depth - 1);
    if (construct) this.ofType(`Made<${path}>`, construct.getReturnType(), depth - 1);
    return undefined;
  }
}

/** The lines that import each specifier, as `lib0` and so on. */
const importsOf = (specifiers) => specifiers.map((one, index) => `import * as lib${index} from '${one}';`);

/**
 * `program` has the file `file`, which holds `importsOf` the specifiers. `absent` are names that may not be exported.
 * Of more than `most` questions, an even sample is asked.
 */
function consumerLines(program, file, { depth = 4, absent = [], most = Infinity } = {}) {
  const questions = new Questions(program, depth);
  const { statements } = program.getSourceFile(file);
  statements.forEach(({ moduleSpecifier }, index) => {
    const module = questions.checker.getSymbolAtLocation(moduleSpecifier);
    questions.ofType(`(typeof lib${index})`, questions.checker.getTypeOfSymbol(module), 0);
    questions.ofNamespace(`lib${index}`, module);
    questions.lines.push(...absent.map((name) => `is<IsAny<lib${index}.${name}>, false>(true);`));
  });
  const stride = Math.max(1, Math.ceil(questions.lines.length / most));
  const asked = questions.lines.filter((_, index) => index % stride === 0);
  return [...statements.map((one) => one.getText(program.getSourceFile(file))), ...PRELUDE, ...asked];
}

module.exports = { consumerLines, importsOf };
