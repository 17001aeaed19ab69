import path from 'node:path';
import { isFile } from '../../base/paths';
import { isRecord, readText } from '../../base/read-text';
import { isRelative } from '../../stages/project/resolve';
import { fill, matchKey } from '../../stages/project/subpaths';
import { scan, type Import, type Scanned } from '../shared/scan';
import { targetsOf } from './manifest';
import type { Packed } from './pack';
import { isScript, withExtension } from './subpaths';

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
      return scripts.map(({ file }) => fill(file, star));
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

  /** The names that an ES module exports, by its text. `partial` if it passes on those of something unreadable. */
  exportsOf(file: string): { names: string[]; partial: boolean } | undefined {
    const own = this.scan(file)?.exports;
    if (!own) return undefined;
    const found = { names: [...own], partial: false };
    const files = new Set([file]);
    for (const from of files) {
      for (const star of this.scan(from)?.imports.filter((one) => one.star) ?? []) {
        const [target = ''] = this.filesFor(from, star);
        const names = this.scan(target)?.exports;
        if (names) files.add(target);
        found.names.push(...(names ?? []).filter((name) => name !== 'default'));
        found.partial ||= !names;
      }
    }
    return found;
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
