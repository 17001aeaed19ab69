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
  readonly #compared = new Set<string>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly isOwn: (symbol: ts.Symbol) => boolean,
  ) {}

  #textOf(type: ts.Type): string {
    const flags = ts.TypeFormatFlags.InTypeAlias | ts.TypeFormatFlags.NoTruncation;
    const signatures = type.getCallSignatures().map((one) => this.checker.signatureToString(one, undefined, flags));
    return (signatures.join('; ') || this.checker.typeToString(type, undefined, flags)).replace(
      /import\("[^"]*"\)\./g,
      '',
    );
  }

  /**
   * Comparing two copies of a large class can take the compiler minutes. So it is not asked about the parts of a
   * union that read the same on both sides. Any fault in those lies in a type that they name, and is told there.
   */
  #fits(source: ts.Type, target: ts.Type): boolean {
    if (!source.isUnion() || !target.isUnion()) return this.checker.isTypeAssignableTo(source, target);
    const known = new Set(target.types.map((one) => this.#textOf(one)));
    return source.types.every((one) => known.has(this.#textOf(one)) || this.checker.isTypeAssignableTo(one, target));
  }

  /** Whether a value that consumers made for the earlier type is refused. */
  #refuses([before, after, twin]: Versions): boolean {
    return !this.#fits(before, after) && this.#fits(before, twin);
  }

  /** Whether a value that consumers are given no longer fits where the earlier one did. */
  #misfits([before, after, twin]: Versions): boolean {
    return !this.#fits(after, before) && this.#fits(twin, before);
  }

  /** How the type's text has changed, if it has. */
  #change([before, after]: Versions): string | undefined {
    const [was, is] = [this.#textOf(before), this.#textOf(after)];
    const short = (text: string): string => (text.length > MOST_TEXT ? `${text.slice(0, MOST_TEXT)}...` : text);
    return was === is ? undefined : `it was ${short(was)}, and is now ${short(is)}`;
  }

  /** Whether the two versions of a member meet for the first time. One that many types inherit is compared once. */
  #isFresh(use: 'given' | 'made', member: ts.Symbol, successor: ts.Symbol | undefined): boolean {
    const place = ({ declarations }: Partial<ts.Symbol> = {}): string =>
      `${declarations?.[0]?.getSourceFile().fileName}:${declarations?.[0]?.pos}`;
    const key = `${use} ${member.name} ${place(member)} ${place(successor)}`;
    return !this.#compared.has(key) && Boolean(this.#compared.add(key));
  }

  #isPublic = (member: ts.Symbol): boolean => this.isOwn(member) && !/^_|_$/.test(member.name);

  #typeOf = (symbol: ts.Symbol | undefined): ts.Type | undefined => symbol && this.checker.getTypeOfSymbol(symbol);

  /** The members that the package itself declares. */
  #members(types: Versions, use: 'given' | 'made'): Member[] {
    return types[0].getProperties().flatMap((member): Member[] => {
      if (!this.#isPublic(member)) return [];
      const successor = types[1].getProperty(member.name);
      if (successor && !this.#isFresh(use, member, successor)) return [];
      const found = each(types, (one) => this.#typeOf(one.getProperty(member.name)));
      return found ? [[member.name, found]] : types[1].flags & ts.TypeFlags.Any ? [] : [member.name];
    });
  }

  /** TypeScript lets a method's parameters narrow, and a caller still breaks. So they are compared one by one. */
  #ofSignature(name: string, signatures: Versions<ts.Signature>): string | undefined {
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

  /** Each earlier overload needs a successor that takes its arguments. The one at its own place is tried first. */
  #ofCall(name: string, types: Versions, kind: ts.SignatureKind): string | undefined {
    const [before = [], after = [], twin = []] = types.map((one) => this.checker.getSignaturesOfType(one, kind));
    if (before.length > 0 && after.length === 0 && !(types[1].flags & ts.TypeFlags.Any))
      return `${name} can no longer be called`;
    for (const [at, signature] of before.entries()) {
      let first: string | undefined;
      const isServed = [...after.slice(at), ...after.slice(0, at)].some((successor) => {
        const problem = this.#ofSignature(name, [signature, successor, twin[at] ?? signature]);
        first ??= problem;
        return problem === undefined;
      });
      if (!isServed && first) return first;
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
      for (const member of this.#members(owner, 'given')) {
        if (typeof member === 'string') return `${name}.${member} is gone`;
        const found = this.ofValue(`${name}.${member[0]}`, member[1], depth + 1);
        if (found) return found;
      }
    }
    if (instances) return undefined;
    const results = each(types, (one) => {
      const [only, other] = one.getCallSignatures();
      return other ? undefined : only?.getReturnType();
    });
    if (!results && types[0].getCallSignatures().length > 0) return undefined;
    // A constant such as a version has another literal type in each release.
    const given = results ?? each(types, (one) => this.checker.getBaseTypeOfLiteralType(one)) ?? types;
    const change = given[0].flags & ts.TypeFlags.Void ? undefined : this.#change(given);
    const what = results ? `the result of ${name}` : name;
    return change && this.#misfits(given) ? `${what} no longer fits its earlier type: ${change}` : undefined;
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
      for (const member of this.#members(objects, 'made')) {
        const found = typeof member !== 'string' && this.#ofInput(`${member[0]} in ${name}`, member[1], depth + 1);
        if (found) return found;
      }
    }
    // The members have had their say. What else the compiler minds lies in a type that they name, and is told there.
    if (isRecord && before.getProperties().some(this.#isPublic)) return undefined;
    const change = this.#change(types);
    return change && this.#refuses(types) ? `${name} accepts less: ${change}` : undefined;
  }

  /** For an interface or an alias: something that consumers may make values of, and read. */
  ofType(name: string, types: Versions): string | undefined {
    const isKept = ({ name: member }: ts.Symbol): boolean =>
      Boolean(types[1].flags & ts.TypeFlags.Any || types[1].getProperty(member));
    const gone = types[0].getProperties().find((member) => this.#isPublic(member) && !isKept(member));
    return gone ? `${name}.${gone.name} is gone` : this.#ofInput(name, types, 0);
  }
}
