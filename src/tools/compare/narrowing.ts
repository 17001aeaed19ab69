import ts from 'typescript';

/** One export's type in the earlier release, in the current one, and in a second copy of the earlier. */
export type Versions<T = ts.Type> = readonly [before: T, after: T, twin: T];

/** A member in its three versions, or the name of one that is gone. */
type Member = string | [name: string, types: Versions];

const MOST_DEPTH = 2;
const MOST_TEXT = 160;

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

  /** How the type's text has changed. Where it has not, any fault lies in a type that it names, and is told there. */
  #change([before, after]: Versions): string | undefined {
    const flags = ts.TypeFormatFlags.InTypeAlias | ts.TypeFormatFlags.NoTruncation;
    const textOf = (type: ts.Type): string =>
      type
        .getCallSignatures()
        .map((one) => this.checker.signatureToString(one, undefined, flags))
        .join('; ') || this.checker.typeToString(type, undefined, flags);
    const [was, is] = [before, after].map((one) => textOf(one).replace(/import\("[^"]*"\)\./g, ''));
    const short = (text = ''): string => (text.length > MOST_TEXT ? `${text.slice(0, MOST_TEXT)}...` : text);
    return was === is ? undefined : `it was ${short(was)}, and is now ${short(is)}`;
  }

  #typeOf = (symbol: ts.Symbol | undefined): ts.Type | undefined => symbol && this.checker.getTypeOfSymbol(symbol);

  /** The members that the package itself declares. */
  #members(types: Versions): Member[] {
    return types[0].getProperties().flatMap((member): Member[] => {
      if (!this.isOwn(member) || /^_|_$/.test(member.name)) return [];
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
      const found = given && this.#ofInput(`the argument ${parameter.getText()} of ${name}`, given, 1);
      if (found) return found;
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
    const change = instances ? undefined : this.#change(widened);
    return change && this.#misfits(widened) ? `${name} no longer fits its earlier type: ${change}` : undefined;
  }

  /** For something that consumers make. They make no instance of a class by hand, so a class may gain members. */
  #ofInput(name: string, types: Versions, depth: number): string | undefined {
    const objects = each(types, (one) => this.checker.getNonNullableType(one)) ?? types;
    const [before, after] = objects;
    const isRecord = [before, after].every(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
    if (isRecord && depth <= MOST_DEPTH && !((before.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class)) {
      const needed = after.getProperties().find((one) => {
        const earlier = before.getProperty(one.name);
        return (
          !(one.flags & ts.SymbolFlags.Optional) &&
          (!earlier || earlier.flags & ts.SymbolFlags.Optional) &&
          !/^_|_$/.test(one.name)
        );
      });
      if (needed && this.#refuses(types)) return `${name} now needs the member ${needed.name}`;
      for (const member of this.#members(objects)) {
        const found = typeof member !== 'string' && this.#ofInput(`${member[0]} in ${name}`, member[1], depth + 1);
        if (found) return found;
      }
    }
    const change = this.#change(types);
    return change && this.#refuses(types) ? `${name} accepts less: ${change}` : undefined;
  }

  /** For an interface or an alias: something that consumers may make values of, and read. */
  ofType(name: string, types: Versions): string | undefined {
    const gone = this.#members(types).find((member) => typeof member === 'string');
    return gone ? `${name}.${gone} is gone` : this.#ofInput(name, types, 0);
  }
}
