import path from 'node:path';
import type { BuildContext } from '../../../stages/bundle/job/context';
import { readText } from '../../../base/read-text';
import type { OutputFile } from '../../../base/outputs';
import { UserFile } from '../../../base/user-file';
import { CODES_FILE } from '../decoder/codes';
import { PAGE_MARK, decoderPage } from '../decoder/page';
import { ERROR_DEV, URL_MARK, errorProd } from './error-modules';
import { Ledger } from './ledger';
import { addressWarning } from './url';

/** The `errors` folder: what it holds, or will once this build has succeeded. */
export class ErrorFiles {
  readonly development: string;
  readonly production: string;
  readonly ledger: Ledger;
  /** The text of each of the two modules that does not exist yet. */
  readonly missing: ReadonlyMap<string, string>;
  readonly #page: string;
  readonly #codes: string;

  constructor(private readonly context: BuildContext) {
    const { root, pkg } = context.project;
    this.development = path.join(root, 'errors/ErrorDev.js');
    this.production = path.join(root, 'errors/ErrorProd.js');
    this.#page = path.join(root, 'errors/index.html');
    this.#codes = path.join(root, CODES_FILE);
    for (const file of [this.development, this.production, this.#page, this.#codes]) context.addInput(file);
    this.ledger = new Ledger(root);
    const defaults = [
      [this.development, ERROR_DEV],
      [this.production, errorProd(pkg.name)],
    ] as const;
    this.missing = new Map(defaults.filter(([file]) => !context.exists(file)));
  }

  /** Warns where errors would send readers elsewhere than the author thinks, as by an ErrorProd.js of tsdx's. */
  checkAddress(): void {
    const { project } = this.context;
    const text = this.missing.get(this.production) ?? readText(this.production);
    const isReacts = text.includes('reactjs.org/docs/error-decoder');
    if (text.includes(URL_MARK)) {
      const warning = addressWarning(project);
      if (warning) this.context.warn(warning);
      return;
    }
    if (typeof project.options.extractErrors !== 'string' && !isReacts) return;
    this.context.warn({
      where: 'errors/ErrorProd.js',
      problem: isReacts ? "still links to React's error decoder." : 'does not use the URL of "extractErrors".',
      remedy: `Write ${URL_MARK} in place of its address, or delete the file to get a new one.`,
    });
  }

  outputs(): OutputFile[] {
    const modules = [...this.missing].map(([file, content]): OutputFile => ({
      path: file,
      content,
      kind: 'stored',
      replaces: null,
    }));
    return [...modules, this.ledger.update(), this.#newPage()].filter((file) => file !== undefined);
  }

  #newPage(): OutputFile | undefined {
    const { project, warn } = this.context;
    const page = decoderPage(project.pkg.name, this.ledger.codes);
    const file = new UserFile(project.root, this.#page);
    const old = file.text?.replaceAll('\r\n', '\n');
    if (old === undefined || old.includes(PAGE_MARK)) return old === page ? undefined : file.rewritten(page);
    warn({
      where: 'errors/index.html',
      problem: 'is not the page that tsx-pack writes, so it was left alone.',
      remedy: 'Move it away to get a decoder that knows every code.',
    });
    return undefined;
  }
}
