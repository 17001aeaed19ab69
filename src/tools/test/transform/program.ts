import path from 'node:path';
import type * as ts from 'typescript';
import { collectEmitted, type CompilerOutput } from '../../../stages/compile/emitted';
import type { Emitted } from '../../../stages/compile/types';
import { UserError } from '../../../base/errors';
import { isDeclaration, isInstalled } from '../../../base/file-kinds';
import { relativeTo, toPosix } from '../../../base/paths';
import type { CompileSetup } from '../settings/setup';
import type { Moment, Observations, Question } from './observations';

const IMPORT_EQUALS = /^import(?=\s+[\w$]+\s*=\s*require\s*\()/gm;

/** The library's program and one more file, as the disk was at one moment. */
export interface Program {
  observations: Observations;
  has(file: string): boolean;
  emit(file: string): Emitted;
}

/**
 * Emits with the whole program in view, as the build does: only so are the values of a `const enum`, which exports
 * are types, and the types in decorator metadata known. Types are not checked.
 */
export class ProgramMaker {
  readonly #typescript: typeof ts;
  readonly #options: ts.CompilerOptions;
  readonly #parsed = new Map<string, { version: string; file: ts.SourceFile | undefined }>();

  constructor(
    private readonly root: string,
    private readonly setup: CompileSetup,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Jest's hooks are synchronous
    this.#typescript = require(setup.packageDir) as typeof ts;
    const { configFile, options } = setup;
    const json = {
      ...options,
      // Only metadata depends on the standard library's types, and the DOM's take long to parse.
      ...(!options.emitDecoratorMetadata && !options.noLib && { lib: ['es5'] }),
    };
    this.#options = {
      ...this.#typescript.convertCompilerOptionsFromJson(json, path.dirname(configFile), configFile).options,
      configFilePath: toPosix(configFile),
      declaration: false,
      isolatedDeclarations: false,
      // Coverage tools read comments.
      removeComments: false,
      // Before 5.6 an emit needs the check's side effects.
      noCheck: !/^([34]|5\.[0-5])\./.test(setup.version),
    };
  }

  make(file: string, moment: Moment): Program {
    const typescript = this.#typescript;
    const observations: Observations = {};
    const rootNames = [...new Set([file, ...this.setup.roots])].map(toPosix);
    const host = this.#host((question) => (observations[question] = moment.answer(question)));
    const program = typescript.createProgram({ rootNames, options: this.#options, host });
    const find = (name: string): ts.SourceFile | undefined => {
      const source = program.getSourceFile(toPosix(name));
      return source && !program.isSourceFileFromExternalLibrary(source) ? source : undefined;
    };
    // Their values are copied and their imports dropped, so a mistake in one would show nowhere else.
    const enums = program
      .getSourceFiles()
      .filter(({ fileName, text }) => !isInstalled(this.root, fileName) && /\bconst\s+enum\b/.test(text));
    return {
      observations,
      has: (name) => find(name) !== undefined,
      emit: (name) => {
        const source = find(name);
        const [mistake] = [source ?? [], enums].flat().flatMap((one) => program.getSyntacticDiagnostics(one));
        if (mistake) throw this.#explain(mistake);
        const outputs: CompilerOutput[] = [];
        if (source) program.emit(source, (output, text) => outputs.push({ source: name, name: output, text }));
        const emitted = collectEmitted(outputs, 'javascript').get(name);
        if (emitted) return emitted;
        throw new UserError(relativeTo(this.root, name), 'the compiler made nothing of it.', 'Check its name.');
      },
    };
  }

  #explain({ code, messageText, file: source, start = 0 }: ts.DiagnosticWithLocation): UserError {
    const { line, character } = source.getLineAndCharacterOfPosition(start);
    return new UserError(
      `${relativeTo(this.root, source.fileName)}:${line + 1}:${character + 1}`,
      `TS${code}: ${this.#typescript.flattenDiagnosticMessageText(messageText, '\n')}`,
      'Mend the syntax there.',
    );
  }

  #host(ask: (question: Question) => string): ts.CompilerHost {
    const typescript = this.#typescript;
    const disk = typescript.createCompilerHost(this.#options);
    if (this.setup.options.module !== 'preserve') {
      // Before 5.4 the compiler drops this form from an ES module, and ts-jest ran it. No column moves.
      const read = disk.readFile;
      disk.readFile = (file) => (isDeclaration(file) ? read(file) : read(file)?.replace(IMPORT_EQUALS, 'const '));
    }
    return {
      ...disk,
      jsDocParsingMode: typescript.JSDocParsingMode?.ParseNone,
      getCurrentDirectory: () => toPosix(this.root),
      fileExists: (file) => ask(`file:${file}`) === 'true',
      directoryExists: (folder) => ask(`folder:${folder}`) === 'true',
      realpath: (file) => toPosix(ask(`real:${file}`)) || file,
      getDirectories(folder) {
        ask(`list:${folder}`);
        return typescript.sys.getDirectories(folder);
      },
      readFile(file) {
        ask(`text:${file}`);
        return disk.readFile(file);
      },
      getSourceFile: (name, settings) => {
        const format = typeof settings === 'object' ? settings.impliedNodeFormat : undefined;
        const version = `${ask(`text:${name}`)}:${format}`;
        if (this.#parsed.get(name)?.version !== version) {
          this.#parsed.set(name, { version, file: disk.getSourceFile(name, settings) });
        }
        return this.#parsed.get(name)?.file;
      },
    };
  }
}
