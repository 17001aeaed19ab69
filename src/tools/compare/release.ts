import path from 'node:path';
import { isDeclaration, isTestOrStory } from '../../base/file-kinds';
import { toList } from '../../stages/project/options/specs/spec';
import type { CheckOptions } from '../../stages/project/options/specs/proof';
import type { Consumer } from '../consumer/consumer';
import { binsOf, promisedFiles } from '../consumer/manifest';
import type { Packed } from '../consumer/pack';
import { PackedCode } from '../consumer/packed-code';
import type { ProbeReport } from '../consumer/probe';
import { runProbe, type Attempt } from '../consumer/run-probe';
import { exportMap, isNamedBy, isScript, subpathFor, subpathsOf, type Subpath } from '../consumer/subpaths';

export type Loading = Pick<CheckOptions, 'skip'> & { timeout: number };

/** A chunk's name holds a hash of its content. A word of eight letters, as in `use-debounce.js`, is none. */
export function withoutHash(file: string): string {
  return file.replace(/[-.](?![A-Z]?[a-z]+\.)(?![a-z-]+\.)[\w-]{8}(?=(\.[a-z]+)+$)/, '-[hash]');
}

/** Whether consumers have a use for a file, as they have not for maps, sources, documents, tests and configs. */
function isForConsumers(file: string): boolean {
  if (isTestOrStory(file) || /(^|\/)(\.|node_modules\/|tsconfig[^/]*$)|\.config\.\w+$/.test(file)) return false;
  return isDeclaration(file) || !/\.(map|md|markdown|txt|flow|tsbuildinfo|lock|[cm]?ts|tsx)$|(^|\/)[^./]+$/i.test(file);
}

/** One of the two releases, installed in a temporary project. */
export class Release {
  readonly code: PackedCode;
  /** The subpaths that it means consumers to import. */
  readonly entries: Subpath[];
  /** The files that consumers can reach by their paths alone, since no `exports` stands in the way. */
  readonly openFiles: string[];
  /** The files that its own code imports. */
  readonly imported: ReadonlySet<string>;

  constructor(
    readonly packed: Packed,
    readonly consumer: Consumer,
    private readonly loading: Loading,
  ) {
    this.code = new PackedCode(packed);
    const files = [...packed.files].filter(isForConsumers);
    this.imported = new Set(
      files.flatMap((file) => this.code.scan(file)?.imports.flatMap((one) => this.code.filesFor(file, one)) ?? []),
    );
    const isChunk = (file: string): boolean => this.imported.has(file) && withoutHash(file) !== file;
    // Sources are published for the sake of the maps, unless they are the very code that consumers get.
    const runsSources = promisedFiles(packed.manifest).some(({ file }) => file.startsWith('src/') && isScript(file));
    const isOffered = (file: string): boolean =>
      isForConsumers(file) && !isChunk(file) && (runsSources || !file.startsWith('src/'));
    const isOpen = (file: string): boolean => this.fileFor(`./${file}`, []) === file;
    this.openFiles = files.filter((file) => isOffered(file) && isOpen(file));
    const listed = subpathsOf(packed, { entries: [], byPath: [] }, (file) => isOffered(file) && !isDeclaration(file));
    this.entries = [
      // A pattern such as "./*": "./*" opens the files, and makes no entry of each.
      ...listed.filter(({ key, subpath }) => !key?.includes('*') || !isOpen(subpath.slice(2))),
      ...(exportMap(packed.manifest) ? [] : this.#entriesByPath()),
    ];
  }

  get version(): string {
    return `${this.packed.manifest.version}`;
  }

  /** Without `exports`, an entry is a folder with a package.json, or a typed file at the top that nothing imports. */
  #entriesByPath(): Subpath[] {
    const { files } = this.packed;
    const main = this.fileFor('.', []);
    const requests = this.openFiles.flatMap((file) => {
      if (file.endsWith('/package.json')) return `./${path.posix.dirname(file)}`;
      const [, name] = /^([^/]+)\.js$/.exec(file) ?? [];
      return name && files.has(`${name}.d.ts`) && file !== main && !this.imported.has(file) ? `./${name}` : [];
    });
    return requests.filter((request) => this.fileFor(request, [])).map((request) => subpathFor(this.packed, request));
  }

  /** The packed file that a consumer with these conditions gets. */
  fileFor(request: string, conditions: readonly string[]): string | undefined {
    const file = subpathFor(this.packed, request).resolve(conditions)?.file;
    return file !== undefined && this.packed.files.has(file) ? file : undefined;
  }

  /** Whether a subpath's file may be run: it is JavaScript, is no command, and `skip` does not name it. */
  mayLoad(request: string, file: string): boolean {
    const isSkipped = toList(this.loading.skip).some((one) => isNamedBy(one, subpathFor(this.packed, request)));
    return isScript(file) && !isSkipped && !binsOf(this.packed.manifest).some(([, bin]) => bin === file);
  }

  /** Loads under the guards of the check. What throws without a DOM is tried with one, which is slow to set up. */
  async load(attempt: Omit<Attempt, 'dom' | 'kinds'>): Promise<ProbeReport> {
    const run = (dom: boolean): Promise<ProbeReport> =>
      runProbe(this.consumer, { ...attempt, dom, kinds: true }, this.loading.timeout);
    const report = await run(false);
    const { ending } = report;
    return ending.how === 'threw' && /^(Reference|Type)Error/.test(ending.message) && !ending.code ? run(true) : report;
  }
}

export interface Pair {
  earlier: Release;
  current: Release;
}

/** The subject of a difference in one export. */
export function exportSubject(subpath: string, name: string): string {
  return subpath === '.' ? name : `${subpath}#${name}`;
}
