import { isBuiltin } from 'node:module';
import path from 'node:path';
import type * as ts from 'typescript';
import type { BuildContext } from '../bundle/job/context';
import { matcher } from '../bundle/job/externals';
import { isInstalled, isJavaScript } from '../../base/file-kinds';
import { ancestors, isFile, relativeTo } from '../../base/paths';
import { toList } from '../project/options/specs/spec';
import { isRuntimeDependency, packageNameOf, readManifest } from '../project/package-json';

/** The package that holds the types of one that has none. */
export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.*)\//, '$1__')}`;
}

/** The packages whose code is bundled. Consumers do not have them, so their types ship with ours. */
export class InlinedPackages {
  /** Whether the `inline` option names a specifier. */
  readonly isNamed: (specifier: string) => boolean;
  readonly #isExternal: (specifier: string) => boolean;
  readonly #files = new Set<string>();

  constructor(private readonly context: BuildContext) {
    const { inline, external } = context.project.options;
    this.isNamed = matcher(inline);
    this.#isExternal = matcher(toList(external).filter((one) => one !== 'none'));
  }

  covers(specifier: string, importer: string): boolean {
    const { root, pkg, options } = this.context.project;
    if (this.#isExternal(specifier) || specifier.includes(':')) return false;
    if (this.isNamed(specifier)) return true;
    const name = packageNameOf(specifier);
    if (isBuiltin(specifier) || [name, typesPackageOf(name)].some((one) => isRuntimeDependency(pkg, one))) return false;
    // With a list of externals all else is bundled. So is whatever an installed, bundled package needs.
    return toList(options.external).length > 0 || (this.has(importer) && isInstalled(root, importer));
  }

  /** Whether a file is one of theirs. */
  has(file: string): boolean {
    return this.#files.has(file);
  }

  add(file: string): string {
    this.#files.add(file);
    return file;
  }

  /** `helper/dist/index.d.ts`, wherever the package manager has put that. */
  pathOf(file: string): string {
    const folder = ancestors(path.dirname(file)).find((one) => readManifest(one).name) ?? path.dirname(file);
    return `${readManifest(folder).name ?? path.basename(folder)}/${relativeTo(folder, file)}`;
  }

  /** The file that holds a specifier's types. Only the compiler knows all the rules, so it is loaded for this. */
  resolve(specifier: string, importer: string): string | undefined {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- only builds that ship a package's types load it
    const typescript = require('typescript') as typeof ts;
    const { CommonJS, ESNext, Preserve } = typescript.ModuleKind;
    const { Bundler, Node10 } = typescript.ModuleResolutionKind;
    const customConditions = this.context.compilation.options.customConditions as string[] | undefined;
    const modern = { module: Preserve, moduleResolution: Bundler, resolveJsonModule: true, customConditions };
    const attempts: [ts.CompilerOptions, ts.ResolutionMode][] = [
      [modern, importer.endsWith('.cts') ? CommonJS : ESNext],
      [modern, importer.endsWith('.cts') ? ESNext : CommonJS],
      // A project on the old resolution sees types that the package's `exports` hides.
      [{ moduleResolution: Node10 }, undefined],
    ];
    const fileExists = (file: string): boolean => (this.context.addInput(path.resolve(file)), isFile(file));
    const host = { ...typescript.sys, fileExists };
    for (const [options, mode] of attempts) {
      const found = typescript.resolveModuleName(specifier, importer, options, host, undefined, undefined, mode);
      const file = found.resolvedModule && path.resolve(found.resolvedModule.resolvedFileName);
      if (file && !isJavaScript(file)) return this.add(file);
    }
    return undefined;
  }
}
