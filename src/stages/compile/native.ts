import path from 'node:path';
import { CompileError, type Diagnostic } from '../../base/errors';
import { toPosix } from '../../base/paths';
import { NATIVE_CONTENT_FILES } from './content-imports';
import { collectEmitted, type CompilerOutput } from './emitted';
import { NativeServer } from './native-rpc';
import type { Checked, CompileRequest, Compiler, CompilerRun } from './types';

interface NativeDiagnostic {
  fileName?: string;
  pos: number;
  end: number;
  startPosition?: { line: number; character: number };
  code: number;
  category: number;
  text: string;
  messageChain?: NativeDiagnostic[];
}

interface EmitReply {
  diagnostics?: NativeDiagnostic[];
  outputFiles: { fileName: string; text: string; sourceFileName?: string }[];
}

interface Handle {
  snapshot: number;
  project: number;
}

const ERROR = 1;
const ONLY_JAVASCRIPT = 1;
const ONLY_DECLARATIONS = 2;

function fullMessage({ text, messageChain = [] }: NativeDiagnostic, depth = 1): string {
  return [text, ...messageChain.map((inner) => '  '.repeat(depth) + fullMessage(inner, depth + 1))].join('\n');
}

function toDiagnostics(list: NativeDiagnostic[] | null | undefined): Diagnostic[] {
  return (list ?? [])
    .filter((one) => one.category === ERROR)
    .map((one) => ({
      code: one.code,
      message: fullMessage(one),
      ...(one.fileName && { file: path.resolve(one.fileName), length: one.end - one.pos }),
      ...(one.startPosition && { line: one.startPosition.line + 1, column: one.startPosition.character + 1 }),
    }));
}

function toOutputs({ outputFiles }: EmitReply): CompilerOutput[] {
  return outputFiles.flatMap(({ sourceFileName: source, fileName: name, text }) =>
    source ? { source, name, text } : [],
  );
}

/** The native compiler through its API server, which emits in memory and stays warm between runs. */
export class NativeCompiler implements Compiler {
  #server?: NativeServer;
  #program?: { key: string; handle: Handle };

  run(request: CompileRequest, changed?: readonly string[]): CompilerRun {
    const key = JSON.stringify(request);
    const warm = changed && this.#server?.alive && this.#program?.key === key ? this.#program.handle : undefined;
    this.#program = undefined;
    if (!warm) this.close();
    const server = (this.#server ??= new NativeServer(request.compiler.binary ?? '', request.root));
    const parsed = warm ? Promise.resolve({}) : parseOptions(server, request);
    const opening = warm
      ? update(server, warm, changed ?? [])
      : parsed.then((options) => open(server, request, options));
    const opened = opening.then((handle) => {
      this.#program = { key, handle };
      return handle;
    });
    const javascript = opened.then((handle) =>
      server.request<EmitReply>('emitToString', { ...handle, emitOnly: ONLY_JAVASCRIPT }),
    );
    const files = opened.then((handle) => filesIn(server, handle, request));
    return {
      files,
      modules: javascript.then((reply) => collectEmitted(toOutputs(reply), 'javascript')),
      checked: Promise.all([opened, files, javascript]).then(async ([handle, all]) => ({
        ...(await check(server, handle, request)),
        files: all,
      })),
      underWay: Promise.allSettled([parsed]),
    };
  }

  close(): void {
    this.#server?.close();
    this.#server = undefined;
  }
}

/** The options, in the form that the server takes. */
async function parseOptions(server: NativeServer, { configFile, options, roots }: CompileRequest): Promise<object> {
  const [, parsed] = await Promise.all([
    server.request('initialize', null),
    server.request<{ options: object; errors?: NativeDiagnostic[] }>('parseJsonConfigFileContent', {
      json: { compilerOptions: options, files: roots.map(toPosix) },
      configFileName: toPosix(configFile),
    }),
  ]);
  const errors = toDiagnostics(parsed.errors);
  if (errors.length > 0)
    throw new CompileError(errors.map(({ code, message }) => ({ code, message, file: configFile })));
  return parsed.options;
}

async function open(server: NativeServer, { roots }: CompileRequest, compilerOptions: object): Promise<Handle> {
  const created = await server.request<{ snapshot: number; projects: { handle: number }[] }>('createSnapshot', {
    fileSystem: { kind: 'layer', files: NATIVE_CONTENT_FILES },
    createPrograms: [{ rootFiles: [...roots.map(toPosix), ...Object.keys(NATIVE_CONTENT_FILES)], compilerOptions }],
  });
  return { snapshot: created.snapshot, project: created.projects[0]?.handle ?? 0 };
}

async function update(server: NativeServer, handle: Handle, changed: readonly string[]): Promise<Handle> {
  const { snapshot } = await server.request<{ snapshot: number }>('updateSnapshot', {
    snapshot: handle.snapshot,
    changes: { fileNotifications: { changed: changed.map(toPosix) }, ensurePrograms: true },
  });
  await server.request('release', { snapshot: handle.snapshot });
  return { ...handle, snapshot };
}

async function filesIn(server: NativeServer, handle: Handle, { compiler }: CompileRequest): Promise<string[]> {
  const libraries = path.dirname(compiler.binary ?? '');
  return (await server.request<string[]>('getSourceFileNames', handle))
    .filter((name) => !(name in NATIVE_CONTENT_FILES))
    .map((name) => path.resolve(name))
    .filter((file) => path.dirname(file) !== libraries);
}

async function check(server: NativeServer, handle: Handle, request: CompileRequest): Promise<Omit<Checked, 'files'>> {
  const ask = (method: string): Promise<Diagnostic[]> =>
    server.request<NativeDiagnostic[]>(method, handle).then(toDiagnostics);
  const kinds = ['Program', 'Syntactic', ...(request.check ? ['Semantic'] : [])];
  const found = await Promise.all(kinds.map((kind) => ask(`get${kind}Diagnostics`)));
  const [global, declared] = await Promise.all([
    request.check ? ask('getGlobalDiagnostics') : [],
    request.options.declaration
      ? server.request<EmitReply>('emitToString', { ...handle, emitOnly: ONLY_DECLARATIONS })
      : { outputFiles: [], diagnostics: [] },
  ]);
  return {
    diagnostics: [...found.flat(), ...global, ...toDiagnostics(declared.diagnostics)],
    declarations: collectEmitted(toOutputs(declared), 'declarations'),
  };
}
