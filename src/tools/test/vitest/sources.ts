import path from 'node:path';
import { transformSync } from '@babel/core';
import { readText } from '../../../base/read-text';
import { specifiersIn } from '../settings/imports';
import type { Setup } from '../settings/setup';
import type { Emitter } from '../transform/emitter';
import { transformOwn, type Runner } from '../transform/own-code';
import { compileOwn, emitterFor, type OwnFile } from '../transform/own-file';
import { passOptions } from '../transform/babel-options';
import type { Loaded } from './types';

/** What each of the project's files imports, of those that this process has compiled. */
export const importNotes = new Map<string, string[]>();

/** Vitest runs ES modules, hoists mocks and counts coverage itself. */
const VITEST: Runner = {
  modulePlugins: [],
  pass(code, filename, options) {
    const result = transformSync(code, { ...passOptions(options), filename, sourceMaps: true });
    return { code: result?.code ?? code, map: result?.map };
  },
};

/** The project's own code, compiled for Vitest. */
export class Sources {
  readonly #emitter: Emitter;
  readonly #compiled = new Map<string, OwnFile>();
  #token = {};

  constructor(
    private readonly setup: Setup,
    private readonly keepsJsx: boolean,
  ) {
    this.#emitter = emitterFor(setup, path.join(setup.project.root, 'node_modules/.cache/tsx-pack-test'));
  }

  load(file: string): Loaded {
    const own = compileOwn(this.#emitter, file, readText(file), this.#token);
    this.#compiled.set(file, own);
    importNotes.set(file, specifiersIn(own.emitted.text));
    return transformOwn(this.setup, own, { ...VITEST, keepsJsx: this.keepsJsx && file.endsWith('x') });
  }

  /**
   * Takes note of a change on disk, and gives the other files whose code it has changed. Vite cannot know them: the
   * import of a `const enum`, or of a type that decorator metadata names, is gone from the code that it sees.
   */
  alteredBy(changed: string, text: string): string[] {
    this.#token = {};
    this.#compiled.delete(changed);
    if (!this.setup.compile.options.emitDecoratorMetadata && !/\benum\b/.test(text)) return [];
    const isAltered = ({ file, source, emitted }: OwnFile): boolean => {
      try {
        return compileOwn(this.#emitter, file, source, this.#token).emitted.text !== emitted.text;
      } catch {
        // Loading the file shows the error.
        return true;
      }
    };
    const altered = [...this.#compiled.values()].filter(isAltered).map(({ file }) => file);
    for (const file of altered) this.#compiled.delete(file);
    return altered;
  }
}
