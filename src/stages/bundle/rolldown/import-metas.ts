import type { OutputBundle, PluginContext, RenderedChunk, ResolveFileUrlArgs } from 'rolldown';
import type { Format } from '../../plan/types';
import { Declined } from '../job/declined';
import type { Scan } from '../scan';
import { hooksNamed } from '../scan/hooks';
import { ownId } from './ids';

const OWN_URL = '__ownUrl';
const FILE_URL = 'ROLLUP_FILE_URL_';
/** An asset that is never written. */
const ANCHOR = 'import-meta.anchor';

/** Declares the function that gives a script's own address, in Node, in a worker and in a page. */
function ownUrlFunction(format: Format, fileName: string): string {
  // The name is in two parts so that a consumer's bundler for browsers does not look for the package.
  const inNode = `require('u' + 'rl').pathToFileURL(__filename).href`;
  const elsewhere = { cjs: inNode, umd: `typeof location === 'undefined' ? ${inNode} : location.href` };
  return [
    `var __ownScript = typeof document === 'undefined' ? null : document.currentScript;`,
    `function ${OWN_URL}() {`,
    `  if (typeof document === 'undefined') return ${elsewhere[format as 'cjs'] ?? 'location.href'};`,
    `  var isScript = __ownScript && __ownScript.tagName.toUpperCase() === 'SCRIPT';`,
    `  return (isScript && __ownScript.src) || new URL(${JSON.stringify(fileName)}, document.baseURI).href;`,
    '}',
  ].join('\n');
}

/**
 * Rolldown has no `resolveImportMeta` hook, but once it knows a module's chunk, it asks for the code of each reference
 * to an emitted file. So each use of `import.meta` becomes such a reference, and our plugins give the answer.
 */
export class ImportMetas {
  /** Numbered before Rolldown loads any module, as it does that in no fixed order and the numbers reach source maps. */
  readonly #uses: { moduleId: string; property: string | null }[];
  readonly #needOwnUrl = new Set<string>();
  readonly #referenced = new Map<string, Set<string>>();
  #anchor = '';

  constructor(
    private readonly scan: Scan,
    private readonly format: Format,
    /** Rolldown's reference for each of the scan's. */
    private readonly references: ReadonlyMap<string, string>,
  ) {
    this.#uses = [...scan.modules.keys()]
      .sort()
      .flatMap((moduleId) =>
        (scan.modules.get(moduleId)?.links?.metas ?? []).map(({ property }) => ({ moduleId, property })),
      );
  }

  begin(rolldown: PluginContext): void {
    if (this.#uses.length > 0) this.#anchor = rolldown.emitFile({ type: 'asset', fileName: ANCHOR, source: '' });
  }

  end(bundle: OutputBundle): void {
    if (this.#anchor) delete bundle[ANCHOR];
  }

  standIn(moduleId: string, property: string | null): string {
    const file = property?.startsWith(FILE_URL) ? this.references.get(property.slice(FILE_URL.length)) : undefined;
    const number = this.#uses.findIndex((use) => use.moduleId === moduleId && use.property === property);
    return `import.meta.ROLLDOWN_FILE_URL_${file ?? this.#anchor}_${number}`;
  }

  codeFor({ urlId, ...facts }: ResolveFileUrlArgs): string | null {
    const use = this.#uses[Number(urlId)];
    if (!use) return null;
    const { moduleId, property } = use;
    const isFile = property?.startsWith(FILE_URL);
    if (isFile) this.#referenced.set(facts.chunkId, new Set([...this.referencedBy(facts.chunkId), facts.fileName]));
    const question = isFile
      ? [{ ...facts, referenceId: property?.slice(FILE_URL.length) }]
      : [property, { chunkId: facts.chunkId, format: facts.format, moduleId }];
    for (const { plugin, run } of hooksNamed(this.scan.plugins, isFile ? 'resolveFileUrl' : 'resolveImportMeta')) {
      const answer = run.apply(this.scan.contextOf(plugin), question);
      if (typeof answer === 'string') return answer;
    }
    const url = (): string =>
      this.format === 'esm' ? 'import.meta.url' : (this.#needOwnUrl.add(facts.chunkId), `${OWN_URL}()`);
    if (isFile) return `new URL(${JSON.stringify(facts.relativePath)}, ${url()}).href`;
    if (this.format === 'esm') {
      const isName = /^[a-z_$][\w$]*$/i.test(property ?? '');
      return `import.meta${property === null ? '' : isName ? `.${property}` : `[${JSON.stringify(property)}]`}`;
    }
    return property === null ? `({ url: ${url()} })` : property === 'url' ? url() : '(void 0)';
  }

  /** The emitted files whose address a chunk asks for. */
  referencedBy(chunkId: string): string[] {
    return [...(this.#referenced.get(chunkId) ?? [])];
  }

  introOf({ fileName, moduleIds }: RenderedChunk): string {
    if (!this.#needOwnUrl.has(fileName)) return '';
    // Rolldown does not read an intro, so it keeps no name free for one, but for those of CommonJS.
    const used = ['document', 'location', 'URL', ...(this.format === 'cjs' ? [] : ['require', '__filename'])];
    const taken = moduleIds
      .flatMap((id) => this.scan.modules.get(ownId(id))?.links?.declared ?? [])
      .find((name) => used.includes(name));
    if (taken) throw new Declined(`it declares ${taken}, which import.meta.url needs`);
    return ownUrlFunction(this.format, fileName);
  }
}
