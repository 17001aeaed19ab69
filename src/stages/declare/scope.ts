import { exportsOf, importsOf, isMention, localNames, mentions, type Binding } from './bindings';
import type { Declaration } from './declaration';
import type { Graph } from './graph';
import { targetOf, type Origin } from './origins';
import type { Statement } from './statements';
import type { Token } from './tokens';

/** The type parameters of a class, an interface or an alias, without the modifiers that an alias may not have. */
function typeParameters({ tokens, modifiers, names }: Statement): Token[][] {
  const open = modifiers.length + (tokens[modifiers.length]?.text === 'abstract' ? 2 : 1) + names.length;
  if (tokens[open]?.text !== '<') return [];
  const parameters: Token[][] = [[]];
  let angles = 0;
  for (const token of tokens.slice(open + 1)) {
    if (token.text === '<') angles++;
    if (token.text === '>' && --angles < 0) break;
    const current = parameters.at(-1) ?? [];
    if (token.text === ',' && angles === 0 && token.depth === tokens[open].depth) parameters.push([]);
    else if (current.length > 0 || !['const', 'in', 'out'].includes(token.text)) current.push(token);
  }
  return parameters.filter((parameter) => parameter.length > 0);
}

/** Adds names to the top of a module, each under a spelling that hides nothing there. */
export class Scope {
  /** To be appended to the module. */
  readonly lines: string[] = [];
  readonly #taken: Set<string>;

  constructor(
    private readonly graph: Graph,
    private readonly file: Declaration,
  ) {
    this.#taken = new Set(file.tokens.map(({ text }) => text));
  }

  fresh(hint: string): string {
    let name = `_${hint.replace(/[^\w$]/g, '')}`;
    while (this.#taken.has(name)) name = `_${name}`;
    this.#taken.add(name);
    return name;
  }

  /** The local name for a binding of `owner`, imported if need be. */
  local({ inner, outer, from }: Binding, owner = this.file): string {
    if (from === undefined) return inner;
    const name = this.fresh(outer);
    const clause = inner === '*' ? `* as ${name}` : `{ ${inner} as ${name} }`;
    this.lines.push(`import ${clause} from ${JSON.stringify(targetOf(this.graph, owner, from).target)};`);
    return name;
  }

  /** Declares `name` as another name for the type `target`, with the type parameters that it has at its origin. */
  alias(name: string, target: string, origin: Origin | undefined): void {
    const statement = origin?.statements.find(({ keyword }) => ['class', 'interface', 'type'].includes(keyword));
    if (!origin || !statement) return void this.lines.push(`type ${name} = ${target};`);
    const { file } = origin;
    const parameters = typeParameters(statement);
    const own = parameters.map(([first]) => first?.text);
    const foreign = file === this.file ? new Set() : localNames(file.statements);
    const used = [...mentions(parameters.flat())].filter((word) => foreign.has(word) && !own.includes(word));
    const renamed = new Map(used.map((word) => [word, this.#borrow(file, word)]));
    const spell = (token: Token, index: number, tokens: Token[]): string => {
      const gap = file.text.slice(tokens[index - 1]?.end ?? token.start, token.start);
      const reference = file.references.find(({ start }) => start === token.start);
      if (reference) return gap + JSON.stringify(targetOf(this.graph, file, reference.specifier).target);
      return gap + (isMention(tokens, index) ? (renamed.get(token.text) ?? token.text) : token.text);
    };
    const list = (items: unknown[]): string => (items.length > 0 ? `<${items.join(', ')}>` : '');
    const declared = list(parameters.map((tokens) => tokens.map(spell).join('')));
    const comment = file.text.slice(file.startWithComment(statement), statement.start);
    this.lines.push(`${comment}type ${name}${declared} = ${target}${list(own)};`);
  }

  /** The local name for one that is in scope in another file. That file is made to export it, if it does not. */
  #borrow({ source }: Declaration, name: string): string {
    const owner = this.graph.get(source);
    const imported = importsOf(owner.statements).find(({ outer, from }) => outer === name && from !== undefined);
    if (imported) return this.local(imported, owner);
    let exported = exportsOf(owner.statements).find(({ inner, from }) => inner === name && from === undefined)?.outer;
    if (exported === undefined) {
      exported = new Scope(this.graph, owner).fresh(name);
      this.graph.set(owner.edit([owner.appending([`export type { ${name} as ${exported} };`])]));
    }
    return this.local({ inner: exported, outer: name, from: source });
  }
}
