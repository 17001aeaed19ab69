import path from 'node:path';
import { rollup } from 'rollup';
import typescriptPlugin from 'rollup-plugin-typescript2';
import type * as ts from 'typescript';
import { CompileError, type Diagnostic } from '../../base/errors';
import { isDeclaration, isTypeScript } from '../../base/file-kinds';
import { toPosix } from '../../base/paths';
import { ownTypeScript } from '../project/compiler-choice';
import { CLASSIC_CONTENT_FILES, resolvingContent } from './content-imports';
import { checkedOf, modulesOf, type CompilerOutput, type Finished } from './emitted';
import type { CompileRequest, Compiler, CompilerRun } from './types';

type TypeScript = typeof ts;

function toDiagnostics(typescript: TypeScript, list: readonly ts.Diagnostic[]): Diagnostic[] {
  return list
    .filter((one) => one.category === typescript.DiagnosticCategory.Error)
    .map(({ code, messageText, file, start = 0, length }) => {
      const message = typescript.flattenDiagnosticMessageText(messageText, '\n');
      if (!file) return { code, message };
      const { line, character } = file.getLineAndCharacterOfPosition(start);
      return { code, message, file: path.resolve(file.fileName), line: line + 1, column: character + 1, length };
    });
}

/** The plugin keeps its TypeScript in a global, so two runs at once would get each other's. */
let lastRun: Promise<unknown> = Promise.resolve();

/** The classic compiler: one pass of rollup-plugin-typescript2 over the program, whatever the number of outputs. */
export class ClassicCompiler implements Compiler {
  /** Keeps parsed files from one run to the next. */
  #registry?: ts.DocumentRegistry;
  #service?: ts.LanguageService;

  run(request: CompileRequest): CompilerRun {
    const done = lastRun.then(() => this.#compile(request));
    lastRun = done.catch(() => {});
    return { modules: modulesOf(done), checked: checkedOf(done) };
  }

  close(): void {
    this.#service?.dispose();
    this.#service = undefined;
  }

  async #compile(request: CompileRequest): Promise<Finished> {
    const { root, configFile, roots, check } = request;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import()` would copy its thousands of exports
    const typescript = require(request.compiler.packageDir ?? ownTypeScript().dir) as TypeScript;
    const json = { compilerOptions: request.options, files: roots };
    const parsed = typescript.parseJsonConfigFileContent(
      json,
      typescript.sys,
      path.dirname(configFile),
      undefined,
      configFile,
    );
    const errors = toDiagnostics(typescript, parsed.errors);
    if (errors.length > 0) throw new CompileError(errors.map((one) => ({ ...one, file: configFile })));

    const outputs: CompilerOutput[] = [];
    const emitErrors: ts.Diagnostic[] = [];
    const previous = this.#service;
    const texts = new Map<string, string | undefined>(CLASSIC_CONTENT_FILES);
    const read = (file: string): string | undefined => {
      if (!texts.has(file)) texts.set(file, typescript.sys.readFile(file));
      return texts.get(file);
    };
    // As `tsc` does, from 5.3 on. A language service would parse every doc comment of every library.
    const jsDocParsingMode = (typescript as Partial<TypeScript>).JSDocParsingMode?.ParseForTypeErrors;
    const createLanguageService = (host: ts.LanguageServiceHost): ts.LanguageService => {
      // Left to itself, the plugin adds each file as a root and so has the whole program rebuilt for each.
      // A file's text is its version, so that the registry can never hand back a stale one.
      Object.assign(host, {
        getCompilationSettings: () => parsed.options,
        getScriptFileNames: () => roots.map(toPosix),
        ...resolvingContent(typescript, root, parsed.options),
        jsDocParsingMode,
        getProjectVersion: () => '1',
        getScriptVersion: (file: string) => read(file) ?? '',
        getScriptSnapshot(file: string) {
          const text = read(file);
          return text === undefined ? undefined : typescript.ScriptSnapshot.fromString(text);
        },
      });
      this.#registry ??= typescript.createDocumentRegistry(undefined, undefined, jsDocParsingMode);
      const service = typescript.createLanguageService(host, this.#registry);
      this.#service = service;
      return {
        ...service,
        getEmitOutput(source) {
          const output = service.getEmitOutput(source);
          outputs.push(...output.outputFiles.map(({ name, text }) => ({ source, name, text })));
          if (output.emitSkipped)
            emitErrors.push(...program().getDeclarationDiagnostics(program().getSourceFile(source)));
          // Errors are gathered below, all at once. The plugin would stop at the first.
          return { ...output, emitSkipped: false, outputFiles: [] };
        },
      };
    };
    const program = (): ts.Program => this.#service?.getProgram() as ts.Program;
    const isEmitted = (file: ts.SourceFile): boolean =>
      !isDeclaration(file.fileName) &&
      !file.fileName.endsWith('.json') &&
      !program().isSourceFileFromExternalLibrary(file);

    const plugin = typescriptPlugin({
      typescript: Object.create(typescript, {
        createLanguageService: { value: createLanguageService },
        // The project stage has read the tsconfig already.
        findConfigFile: { value: () => undefined },
      }) as TypeScript,
      cwd: root,
      tsconfigOverride: { compilerOptions: { module: 'esnext' }, files: roots },
      include: [/./] as unknown as string[],
      check: false,
      clean: true,
      cacheRoot: request.options.outDir,
      verbosity: 0,
    });
    const bundle = await rollup({
      input: '\0program',
      logLevel: 'silent',
      treeshake: false,
      plugins: [
        {
          name: 'program',
          resolveId: (id) => id,
          load(id) {
            // The plugin needs no text: the service reads the files, and the linking happens elsewhere.
            if (id !== '\0program') return '';
            const sources = program()
              .getSourceFiles()
              .filter(isEmitted)
              .map((file) => file.fileName);
            return sources
              .filter((file) => isTypeScript(file) || parsed.options.declaration)
              .map((file) => `import ${JSON.stringify(file)};`)
              .join('');
          },
        },
        plugin,
      ],
    });
    await bundle.close();
    previous?.dispose();

    const found = [...program().getOptionsDiagnostics(), ...program().getSyntacticDiagnostics(), ...emitErrors];
    if (check) found.push(...program().getSemanticDiagnostics(), ...program().getGlobalDiagnostics());
    const files = program()
      .getSourceFiles()
      .filter((file) => !program().isSourceFileDefaultLibrary(file) && !CLASSIC_CONTENT_FILES.has(file.fileName));
    return {
      outputs,
      diagnostics: toDiagnostics(typescript, found),
      files: files.map((file) => path.resolve(file.fileName)),
    };
  }
}
