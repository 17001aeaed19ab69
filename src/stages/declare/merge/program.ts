import ts from 'typescript';

/** Where the declarations are read from: as a consumer would, but with the project's own globals. */
export interface Environment {
  /** The project's folder, from which packages are found. */
  root: string;
  /** A folder in it that is not on the disk. All the files to merge lie directly in it. */
  folder: string;
  /** `lib`, `types`, `typeRoots` and `customConditions`, as a tsconfig spells them. */
  options: Record<string, unknown>;
  onRead(file: string): void;
}

/** The compiler's libraries and the types of packages take longest to parse, and seldom change. */
const parsed = new Map<string, ts.SourceFile>();

function parseOnce(file: string, target: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.SourceFile | undefined {
  const text = ts.sys.readFile(file);
  if (text === undefined) return undefined;
  if (parsed.get(file)?.text !== text) parsed.set(file, ts.createSourceFile(file, text, target));
  return parsed.get(file);
}

function compilerOptions({ root, options }: Environment): ts.CompilerOptions {
  const fixed = {
    target: 'esnext',
    module: 'preserve',
    moduleResolution: 'bundler',
    strict: true,
    noEmit: true,
    resolveJsonModule: true,
  };
  const converted = ts.convertCompilerOptionsFromJson({ ...options, ...fixed }, root);
  // The native compiler knows libraries that this one does not.
  const lib = converted.errors.length > 0 ? ['lib.esnext.d.ts', ...(converted.options.lib ?? [])] : undefined;
  return { ...converted.options, ...(lib && { lib }) };
}

/** A program of declaration files that exist in memory only, by their paths. */
export function createProgram(files: ReadonlyMap<string, string>, environment: Environment): ts.Program {
  const options = compilerOptions(environment);
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getCurrentDirectory: () => environment.root,
    fileExists: (file) => files.has(file) || ts.sys.fileExists(file),
    directoryExists: (folder) => folder === environment.folder || ts.sys.directoryExists(folder),
    getSourceFile(file, target) {
      const text = files.get(file);
      return text === undefined ? parseOnce(file, target) : ts.createSourceFile(file, text, target, true);
    },
  };
  const program = ts.createProgram([...files.keys()], options, host);
  for (const file of program.getSourceFiles())
    if (!files.has(file.fileName) && !program.isSourceFileDefaultLibrary(file)) environment.onRead(file.fileName);
  return program;
}

/** How one file in the environment's folder imports another. */
export function specifierOf(file: string): string {
  return `.${file.slice(file.lastIndexOf('/'), -'.d.ts'.length)}.js`;
}

/** Thrown where a merged file would not mean what the separate ones do. */
export class CannotMerge extends Error {
  constructor(
    readonly file: string,
    reason: string,
  ) {
    super(reason);
  }
}
