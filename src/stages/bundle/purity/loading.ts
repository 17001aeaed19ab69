import path from 'node:path';
import type { Node, Program } from 'estree';
import { keyName } from '../../../base/walk';
import { DryRun } from './dry-run';
import { BEFORE_LOADING, Scope, type Thing, type Variable } from './things';

export interface Chunk {
  fileName: string;
  code: string;
  ast: Program;
}

/** What one top-level statement did. */
export interface Step {
  node: Node;
  began: number;
  changes: (Thing | Variable)[];
}

export interface Loaded {
  scope: Scope;
  steps: Step[];
  exports: Map<string, Variable>;
}

/** Follows what the ES module chunks of one output do as they load. */
export class Loading {
  readonly #run = new DryRun();
  readonly #loaded = new Map<string, Loaded>();

  constructor(private readonly chunks: ReadonlyMap<string, Chunk>) {}

  /** Runs a chunk, after those that it imports. */
  load({ fileName, code, ast }: Chunk): Loaded {
    const known = this.#loaded.get(fileName);
    if (known) return known;
    const { world } = this.#run;
    const scope = new Scope({ code, verdicts: new Map() });
    const loaded: Loaded = { scope, steps: [], exports: new Map() };
    this.#loaded.set(fileName, loaded);
    // A minifier writes `export const a = f()`, where Rollup writes a list of exports.
    const statements = ast.body.map((node) => (('declaration' in node && node.declaration) || node) as Node);
    for (const node of ast.body) this.#link(node, fileName, loaded);
    this.#run.declare(statements, scope, ast);
    for (const node of statements) {
      const began = ++world.time;
      this.#run.runTopLevel(node, scope);
      loaded.steps.push({ node, began, changes: world.changes.splice(0) });
    }
    for (const node of ast.body) {
      if (node.type !== 'ExportNamedDeclaration' || node.source) continue;
      for (const { local, exported } of node.specifiers) {
        const variable = scope.find(keyName(local, false) ?? '');
        if (variable) loaded.exports.set(keyName(exported, false) ?? '', variable);
      }
    }
    return loaded;
  }

  /** Gives a chunk what one statement imports or passes on. */
  #link(node: Node, importer: string, { scope, exports }: Loaded): void {
    if ((node.type !== 'ImportDeclaration' && node.type !== 'ExportNamedDeclaration') || !node.source) return;
    const { world } = this.#run;
    const specifier = String(node.source.value);
    const isRelative = specifier.startsWith('.');
    const chunk = isRelative ? this.chunks.get(path.posix.join(path.posix.dirname(importer), specifier)) : undefined;
    const theirs = chunk && this.load(chunk).exports;
    // Inside a cycle of chunks, what the other will export is not known yet.
    const outsider = { born: BEFORE_LOADING, value: [isRelative ? world.unknown : world.imported] };
    const find = (name: string | undefined): Variable => theirs?.get(name ?? '') ?? outsider;
    for (const one of node.specifiers) {
      if (one.type === 'ExportSpecifier')
        exports.set(keyName(one.exported, false) ?? '', find(keyName(one.local, false)));
      else if (one.type === 'ImportSpecifier') scope.variables.set(one.local.name, find(keyName(one.imported, false)));
      else scope.variables.set(one.local.name, find(one.type === 'ImportDefaultSpecifier' ? 'default' : undefined));
    }
  }
}
