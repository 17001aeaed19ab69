import ts from 'typescript';

/** One export's type in the earlier release, in the current one, and in a second copy of the earlier. */
export type Versions<T = ts.Type> = readonly [before: T, after: T, twin: T];

/** A member in its three versions, or the name of one that is gone. */
type Member = string | [name: string, types: Versions];

const MOST_DEPTH = 3;

function each<From, To>(
  [before, after, twin]: Versions<From>,
  take: (one: From) => To | undefined,
): Versions<To> | undefined {
  const taken = [take(before), take(after), take(twin)] as const;
  return taken.includes(undefined) ? undefined : (taken as Versions<To>);
}

/**
 * Finds what code that was written for the earlier type no longer compiles. Some types are unlike even their own
 * copy, as a `unique symbol` is. So a mismatch counts only where the twin has none.
 */
export class Narrowing {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly isOwn: (symbol: ts.Symbol) => boolean,
  ) {}

  /** Whether a value that consumers made for the earlier type is refused. */
  #refuses([before, after, twin]: Versions): boolean {
    return !this.checker.isTypeAssignableTo(before, after) && this.checker.isTypeAssignableTo(before, twin);
  }

  /** Whether a value that consumers are given no longer fits where the earlier one did. */
  #misfits([before, after, twin]: Versions): boolean {
    return !this.checker.isTypeAssignableTo(after, before) && this.checker.isTypeAssignableTo(twin, before);
  }

  #change([before, after]: Versions): string {
    const [was, is] = [before, after].map((one) =>
      this.checker.typeToString(one, undefined, ts.TypeFormatFlags.InTypeAlias),
    );
    return was === is ? `${was} has changed` : `it was ${was}, and is now ${is}`;
  }

  #typeOf = (symbol: ts.Symbol | undefined): ts.Type | undefined => symbol && this.checker.getTypeOfSymbol(symbol);

  /** The members that the package itself declares. */
  #members(types: Versions): Member[] {
    return types[0].getProperties().flatMap((member): Member[] => {
      if (!this.isOwn(member) || member.name.startsWith('_')) return [];
      const found = each(types, (one) => this.#typeOf(one.getProperty(member.name)));
      return found ? [[member.name, found]] : types[1].flags & ts.TypeFlags.Any ? [] : [member.name];
    });
  }

  /** TypeScript lets a method's parameters narrow, and a caller still breaks. So they are compared one by one. */
  #ofCall(name: string, types: Versions, kind: ts.SignatureKind): string | undefined {
    const signatures = each(types, (one) => {
      const [only, other] = this.checker.getSignaturesOfType(one, kind);
      return other ? undefined : only;
    });
    if (!signatures) return undefined;
    const [before, after] = signatures.map(
      ({ parameters }) =>
        parameters
          .map((one) => one.valueDeclaration)
          .filter((one) => one && ts.isParameter(one)) as ts.ParameterDeclaration[],
    );
    if (!before || !after || [...before, ...after].some((one) => one.dotDotDotToken)) return undefined;
    const required = (some: ts.ParameterDeclaration[]): number =>
      some.filter((one) => !this.checker.isOptionalParameter(one)).length;
    if (required(after) > required(before))
      return `${name} now needs the argument ${after[required(before)]?.name.getText()}`;
    if (after.length < before.length)
      return `${name} no longer takes the argument ${before[after.length]?.name.getText()}`;
    for (const [at, { name: parameter }] of before.entries()) {
      const given = each(signatures, ({ parameters }) => this.#typeOf(parameters[at]));
      if (given && this.#refuses(given))
        return `${name} accepts less as ${parameter.getText()}: ${this.#change(given)}`;
    }
    return undefined;
  }

  /** For a function, a class or a constant: something that consumers are given. */
  ofValue(name: string, types: Versions, depth = 0): string | undefined {
    const ofCall =
      this.#ofCall(name, types, ts.SignatureKind.Call) ??
      this.#ofCall(`new ${name}`, types, ts.SignatureKind.Construct);
    if (ofCall) return ofCall;
    const instances = each(types, (one) => one.getConstructSignatures()[0]?.getReturnType());
    for (const owner of depth < MOST_DEPTH ? [types, ...(instances ? [instances] : [])] : []) {
      for (const member of this.#members(owner)) {
        if (typeof member === 'string') return `${name}.${member} is gone`;
        const found = this.ofValue(`${name}.${member[0]}`, member[1], depth + 1);
        if (found) return found;
      }
    }
    // A constant such as a version has another literal type in each release.
    const widened = each(types, (one) => this.checker.getBaseTypeOfLiteralType(one)) ?? types;
    return !instances && this.#misfits(widened)
      ? `${name} no longer fits its earlier type: ${this.#change(types)}`
      : undefined;
  }

  /** For an interface or an alias: something that consumers may make values of, and read. */
  ofType(name: string, types: Versions): string | undefined {
    const members = this.#members(types);
    const gone = members.find((member) => typeof member === 'string');
    if (gone) return `${name}.${gone} is gone`;
    if (!this.#refuses(types)) return undefined;
    const needed = types[1].getProperties().find((one) => {
      const earlier = types[0].getProperty(one.name);
      return !(one.flags & ts.SymbolFlags.Optional) && (!earlier || earlier.flags & ts.SymbolFlags.Optional);
    });
    if (needed && types[1].flags & ts.TypeFlags.Object) return `${name} now needs the member ${needed.name}`;
    const member = members.find((one) => typeof one !== 'string' && this.#refuses(one[1]));
    return typeof member === 'object'
      ? `${name}.${member[0]} accepts less: ${this.#change(member[1])}`
      : `${name} accepts less: ${this.#change(types)}`;
  }
}
