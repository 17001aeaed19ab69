import type { CustomPluginOptions, ModuleInfo, ModuleOptions, PartialNull, ProgramNode, ResolvedId } from 'rollup';
import { parseAst } from 'rollup/parseAst';
import type { Links, Request } from './links';
import type { MapChain } from './maps';

/** A module of the graph, or a package that stays outside. Plugins get it as Rollup's `ModuleInfo`. */
export class ScannedModule implements ModuleInfo {
  readonly id: string;
  readonly isExternal: boolean;
  readonly attributes: Record<string, string>;
  readonly meta: CustomPluginOptions;
  moduleSideEffects: ModuleInfo['moduleSideEffects'];
  syntheticNamedExports: ModuleInfo['syntheticNamedExports'];
  code: string | null = null;
  isEntry = false;
  /** Rolldown shakes the tree after it has been given the chunks, so every module has to count. */
  readonly isIncluded = true;
  readonly importers: string[] = [];
  readonly dynamicImporters: string[] = [];
  readonly importedIdResolutions: ResolvedId[] = [];
  readonly dynamicallyImportedIdResolutions: ResolvedId[] = [];
  readonly implicitlyLoadedAfterOneOf = [];
  readonly implicitlyLoadedBefore = [];
  readonly safeVariableNames = null;

  links?: Links;
  maps?: MapChain;
  /** Where each request leads. */
  readonly targets = new Map<Request, ScannedModule>();
  #ast?: ProgramNode;
  #exports?: string[];

  constructor(resolved: Partial<PartialNull<ResolvedId>> & { id: string }) {
    this.id = resolved.id;
    this.isExternal = Boolean(resolved.external);
    this.attributes = resolved.attributes ?? {};
    this.meta = { ...resolved.meta };
    this.moduleSideEffects = resolved.moduleSideEffects ?? true;
    this.syntheticNamedExports = resolved.syntheticNamedExports ?? false;
  }

  /** Takes what a `load` or `transform` hook has said beside the code. */
  update({ meta, moduleSideEffects, syntheticNamedExports }: Partial<PartialNull<ModuleOptions>>): void {
    Object.assign(this.meta, meta);
    this.moduleSideEffects = moduleSideEffects ?? this.moduleSideEffects;
    this.syntheticNamedExports = syntheticNamedExports ?? this.syntheticNamedExports;
  }

  get ast(): ProgramNode | null {
    return this.code === null ? null : (this.#ast ??= parseAst(this.code));
  }

  get exportedBindings(): Record<string, string[]> | null {
    return this.links?.exportedBindings ?? null;
  }

  get exports(): string[] | null {
    return this.links ? (this.#exports ??= Object.values(this.links.exportedBindings).flat()) : null;
  }

  get hasDefaultExport(): boolean | null {
    return this.exports?.includes('default') ?? null;
  }

  get mayAwait(): boolean | undefined {
    return this.links?.hasAwait;
  }

  get importedIds(): string[] {
    return this.importedIdResolutions.map(({ id }) => id);
  }

  get dynamicallyImportedIds(): string[] {
    return this.dynamicallyImportedIdResolutions.map(({ id }) => id);
  }
}
