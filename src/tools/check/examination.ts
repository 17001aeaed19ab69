import path from 'node:path';
import type { CheckOptions } from '../../stages/project/options/specs/proof';
import { isFile } from '../../base/paths';
import type { Plan } from '../../stages/plan/types';
import type { Project } from '../../stages/project';
import { isRelative } from '../../stages/project/resolve';
import { isRecord, readText } from '../../base/read-text';
import type { Consumer } from './consumer';
import { targetsOf } from './manifest';
import type { Packed } from './pack';
import { scan, type Import, type Scanned } from '../shared/scan';
import { isScript, matchKey, withExtension, type Subpath } from './subpaths';

/** What every part of the check looks at. Paths of the package's files are relative to the tarball. */
export interface Examination {
  project: Project;
  /** Undefined for a package that is written by hand, or built by other means. */
  plan?: Plan;
  options: CheckOptions;
  packed: Packed;
  consumer: Consumer;
  subpaths: Subpath[];
  code: PackedCode;
}

/** The JavaScript of the tarball, each file parsed once. */
export class PackedCode {
  readonly #scanned = new Map<string, Scanned | undefined>();

  constructor(private readonly packed: Packed) {}

  /** Undefined for a file that is not packed, or not JavaScript. A bin may have no extension. */
  scan(file: string): Scanned | undefined {
    if (!this.#scanned.has(file)) {
      const isCode = this.packed.files.has(file) && (isScript(file) || path.extname(file) === '');
      this.#scanned.set(file, isCode ? scan(readText(path.join(this.packed.folder, file))) : undefined);
    }
    return this.#scanned.get(file);
  }

  /** The package's own files that an import may lead to, whether packed or not. None for another package. */
  filesFor(importer: string, { specifier, byRequire }: Import): string[] {
    const { folder, files, manifest } = this.packed;
    if (specifier.startsWith('#') && isRecord(manifest.imports)) {
      const [key, star = ''] = matchKey(manifest.imports, specifier) ?? [];
      const targets = key === undefined ? [] : targetsOf(manifest.imports[key], ['imports']);
      const scripts = targets.filter(({ place }) => !place.includes('types'));
      return scripts.map(({ file }) => file.replaceAll('*', () => star));
    }
    if (!isRelative(specifier)) return [];
    const file = path.posix.join(path.posix.dirname(importer), byRequire ? specifier : specifier.replace(/\?.*/, ''));
    if (byRequire && files.has(path.posix.join(file, 'package.json'))) return [];
    // Bundlers try endings for `import` too. Where Node is the consumer, loading shows the difference.
    return [
      withExtension(file, (one) => files.has(one)) ??
        withExtension(file, (one) => isFile(path.join(folder, one))) ??
        file,
    ];
  }

  /** The packed files among `roots`, and those that they import. */
  reach(roots: Iterable<string>): Set<string> {
    const reached = new Set([...roots].filter((file) => this.packed.files.has(file)));
    for (const file of reached) {
      const imported = this.scan(file)?.imports.flatMap((one) => this.filesFor(file, one)) ?? [];
      for (const one of imported) if (this.packed.files.has(one)) reached.add(one);
    }
    return reached;
  }
}
