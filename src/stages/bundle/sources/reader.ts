import type { Program } from 'estree';
import { groupBy } from '../../../base/group-by';
import { linksOf, type Links } from '../../../base/module-links';
import { hasModuleSyntax } from '../job/module-kind';
import { lexNames } from './lexed-names';

/** A module as it is before any linker sees it. The ids in its links are specifiers. */
export interface Source extends Links {
  id: string;
  code: string;
  ast: Program;
}

/** Where an export comes from. */
export interface Origin {
  id: string;
  /** A variable of the `source`, or `*` for its namespace. Without a `source`, the name that it is asked for. */
  name: string;
  /** Undefined where the module cannot be read. */
  source?: Source;
  /** The specifier that the shortest way there starts with. Undefined for a module's own variable. */
  through?: string;
}

export interface Access {
  /** Undefined for a module that is not this reader's to read. */
  textOf(id: string): Promise<string | undefined> | string | undefined;
  resolve(specifier: string, importer: string): string | undefined;
  parse(code: string): Program;
}

/** Follows exports from module to module, for a step that cannot wait for the linker. Each is parsed when first needed. */
export class SourceReader {
  readonly #sources = new Map<string, Promise<Source | undefined>>();

  constructor(private readonly access: Access) {}

  source(id: string): Promise<Source | undefined> {
    const source = this.#sources.get(id) ?? this.#read(id);
    this.#sources.set(id, source);
    return source;
  }

  resolve(specifier: string, importer: string): string {
    return this.access.resolve(specifier, importer) ?? specifier;
  }

  /** Each module that is reached from `id` by one or more of those links. One that cannot be read maps to undefined. */
  async reachedFrom(id: string, by: 'loads' | 'stars'): Promise<Map<string, Source | undefined>> {
    const reached = new Map<string, Source | undefined>();
    const queue = [await this.source(id)];
    for (const source of queue) {
      for (const target of source?.[by].map((specifier) => this.resolve(specifier, source.id)) ?? []) {
        if (reached.has(target)) continue;
        reached.set(target, await this.source(target));
        queue.push(reached.get(target));
      }
    }
    return reached;
  }

  /** What an export stands for. There are several origins where it is behind more than one `export *`. */
  async originsOf(start: string, exported: string): Promise<Origin[]> {
    const origins = new Map<string, Origin>();
    const seen = new Set<string>();
    const queue: Origin[] = [{ id: start, name: exported }];
    for (const { id, name, through } of queue) {
      if (seen.has(`${id}\n${name}`)) continue;
      seen.add(`${id}\n${name}`);
      const source = await this.source(id);
      const target = source && name !== '*' ? source.exports.get(name) : name;
      const link = typeof target === 'string' ? source?.imports.get(target) : target;
      const stars = target !== undefined || name === 'default' ? [] : (source?.stars ?? []);
      for (const next of link ? [link] : stars.map((star) => ({ id: star, name })))
        queue.push({ id: this.resolve(next.id, id), name: next.name, through: through ?? next.id });
      if (!link && typeof target === 'string' && !origins.has(`${id}\n${target}`))
        origins.set(`${id}\n${target}`, { id, name: target, source, through });
    }
    return [...origins.values()];
  }

  /**
   * The names that a module gets by `export *`, under the specifier that each comes through. `isWhole` is false where
   * there may be more: behind a module that cannot be read, or where two modules offer one name.
   */
  async starredBy(id: string): Promise<{ names: Map<string, string[]>; isWhole: boolean }> {
    const own = await this.source(id);
    const reached = await this.reachedFrom(id, 'stars');
    let isWhole = ![...reached.values()].includes(undefined);
    const found: { name: string; through: string }[] = [];
    for (const name of starredNames(reached.values()).filter((one) => !own?.exports.has(one))) {
      const origins = await this.originsOf(id, name);
      // A package behind a star is asked for every name, but has the last word on none.
      const [origin, rival] = origins.filter((one) => one.source || one.name !== name || !reached.has(one.id));
      if (origin && !rival) found.push({ name, through: origin.through ?? '' });
      else isWhole = false;
    }
    const groups = [...groupBy(found, ({ through }) => through)];
    return { names: new Map(groups.map(([through, list]) => [through, list.map(({ name }) => name)])), isWhole };
  }

  async #read(id: string): Promise<Source | undefined> {
    const code = await this.access.textOf(id);
    if (code === undefined) return undefined;
    let ast: Program;
    try {
      ast = this.access.parse(code);
    } catch {
      // It is JavaScript that Babel has yet to make standard.
      return undefined;
    }
    if (hasModuleSyntax(ast)) return { id, code, ast, ...linksOf(ast) };
    const { names, passedOn } = await lexNames(code);
    const exports = new Map(names.filter((name) => name !== '__esModule').map((name) => [name, name]));
    return { id, code, ast, ...linksOf(ast), exports, stars: passedOn };
  }
}

/** The names that `export *` takes from some modules. */
export function starredNames(sources: Iterable<Source | undefined>): string[] {
  const names = [...sources].flatMap((source) => [...(source?.exports.keys() ?? [])]);
  return [...new Set(names)].filter((name) => name !== 'default');
}
