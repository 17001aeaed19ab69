import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isDeclaration, isInstalled } from '../../base/file-kinds';
import { isFile, isWithin } from '../../base/paths';
import type { OutputFile } from '../../base/outputs';
import type { WriteRequest } from './types';

/** Nobody writes by hand in a folder of this name. */
const DIST = /^dist([-_.].+)?$/;
/** These names stand for outputs in most projects, and for hand-written code in some. */
const CUSTOMARY = /^(build|lib|out|output|es|esm|cjs|mjs|umd|types|typings)([-_.].+)?$/;

/** Where a path leads once links are followed. Its last parts need not exist. */
export function realPath(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(realPath(parent), path.basename(file));
  }
}

/** Where one build's files really go, and what kind of folder that is. Its methods take real paths. */
export class Places {
  readonly root: string;
  readonly #request: WriteRequest;
  readonly #realFolders = new Map<string, string>();
  #realSources?: Set<string>;
  readonly #withSources = new Map<string, boolean>();

  constructor(request: WriteRequest) {
    this.#request = request;
    this.root = realPath(request.root);
  }

  /** A link at an output's own path is replaced, never followed; one to a stored file is the user's arrangement. */
  real({ path: file, kind }: OutputFile): string {
    if (kind === 'stored') return realPath(file);
    const folder = path.dirname(file);
    const real = this.#realFolders.get(folder) ?? realPath(folder);
    this.#realFolders.set(folder, real);
    return path.join(real, path.basename(file));
  }

  /** Whether the build read the file, by this path or through a link. */
  isSource(file: string): boolean {
    const { sources, root, files } = this.#request;
    if (!this.#realSources) {
      const stored = files.filter(({ kind }) => kind === 'stored').map((one) => one.path);
      this.#realSources = new Set([...sources, ...stored].filter((one) => !isInstalled(root, one)).map(realPath));
    }
    return sources.has(file) || this.#realSources.has(file);
  }

  /** The `dist` folder of this project that is or holds the path. All that is in it counts as output. */
  distFolder(file: string): string | undefined {
    return this.#folderNamed(DIST, file);
  }

  customaryFolder(file: string): string | undefined {
    return this.#folderNamed(CUSTOMARY, file);
  }

  isDedicated(file: string): boolean {
    return this.distFolder(path.dirname(file)) !== undefined;
  }

  #folderNamed(name: RegExp, file: string): string | undefined {
    if (!isWithin(this.root, file)) return undefined;
    const segments = path.relative(this.root, file).split(path.sep);
    const depth = segments.findIndex((segment) => name.test(segment)) + 1;
    const folder = path.join(this.root, ...segments.slice(0, depth));
    return depth > 0 && !this.#holdsSource(folder) ? folder : undefined;
  }

  #holdsSource(folder: string): boolean {
    let holds = this.#withSources.get(folder);
    if (holds === undefined) {
      const { sources, root, files } = this.#request;
      const prefix = path.join(root, path.relative(this.root, folder), path.sep);
      // The compiler reads earlier declarations when a package imports itself by name.
      const isRead = (file: string): boolean => file.startsWith(prefix) && !isDeclaration(file) && isFile(file);
      holds =
        [...sources].some((file) => isRead(file) && path.basename(file) !== 'package.json') ||
        files.some((file) => file.kind === 'stored' && file.path.startsWith(prefix));
      this.#withSources.set(folder, holds);
    }
    return holds;
  }
}
