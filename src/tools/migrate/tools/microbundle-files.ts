import path from 'node:path';
import type { FormatName } from '../../../stages/project/options/specs/per-output';
import { isFolder, relativeTo } from '../../../base/paths';
import type { PackageJson } from '../../../stages/project/types';
import { isRecord } from '../../../base/read-text';
import type { OldOutput } from '../old/types';

export interface Naming {
  root: string;
  /** With `publishConfig` laid over it. */
  pkg: PackageJson;
  entries: readonly string[];
  formats: readonly FormatName[];
  output?: string;
  /** False under `--no-pkg-main`, where every format goes to `output` itself. */
  followsFields: boolean;
  /** From 0.13.1 on, `exports` names the modern file. */
  readsExports: boolean;
  /** From 0.15 on, an ES module of a CommonJS package ends in `.mjs`. */
  usesMjs: boolean;
}

const firstText = (...values: unknown[]): string | undefined =>
  values.find((value): value is string => typeof value === 'string' && value !== '');

/** The file in `exports` that microbundle takes for the modern one. */
export function modernExport({ exports, type }: PackageJson): string | undefined {
  let value = exports;
  while (isRecord(value)) value = value['.'] ?? value.import ?? value.module ?? (type === 'module' && value.default);
  return firstText(value);
}

/** A file's name has the main output's stem, and all from the first dot of the name in the format's field. */
function suffixOf({ pkg, usesMjs, readsExports }: Naming, format: FormatName): string {
  const isModule = pkg.type === 'module';
  const extension = usesMjs && !isModule ? 'mjs' : 'js';
  const module = firstText(pkg.module)?.includes('src/') ? undefined : pkg.module;
  const of = (usual: string, ...fields: unknown[]): string =>
    path.posix.basename(firstText(...fields) ?? usual).replace(/^[^.]+/, '');
  if (format === 'esm') return of(`.esm.${extension}`, module, pkg['jsnext:main']);
  if (format === 'umd') return of('.umd.js', pkg['umd:main'], pkg.unpkg);
  if (format !== 'modern') return of(isModule ? '.cjs' : '.js', pkg['cjs:main']);
  return of(
    `.modern.${extension}`,
    readsExports && modernExport(pkg),
    isRecord(pkg.syntax) && pkg.syntax.esmodules,
    pkg.esmodule,
  );
}

/** The files that microbundle writes. Where two formats have one name, the later one stays. */
export function microbundleFiles(naming: Naming): OldOutput[] {
  const { root, pkg, entries, formats } = naming;
  const named = path.resolve(root, firstText(naming.output, pkg.main) ?? 'dist');
  const name = (pkg.name ?? path.basename(root)).replace(/^@.*\//, '');
  const main = /\.[a-z]+$/.test(named) && !isFolder(named) ? named : path.join(named, `${name}.js`);
  const ordered = formats.toSorted((a, b) => Number(b === 'cjs') - Number(a === 'cjs'));
  const outputs = entries.flatMap((source) => {
    const isMain = entries.length === 1 || /(^|\/)index(\.(umd|cjs|es|m))?\.[cm]?[jt]sx?$/.test(source);
    const stem = path.basename(isMain ? main : source).replace(/(\.(umd|cjs|es|m))?\.[cm]?[jt]sx?$/, '');
    return ordered.map((format) => {
      const file = naming.followsFields ? path.join(path.dirname(main), stem + suffixOf(naming, format)) : main;
      return { file: relativeTo(root, file), source, format };
    });
  });
  return [...new Map(outputs.map((output) => [output.file, output])).values()];
}
