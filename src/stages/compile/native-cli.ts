import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Diagnostic } from '../../base/errors';
import { ownPath } from '../../base/installation';
import { ancestors, isFile, toPosix } from '../../base/paths';
import { findInstalled } from '../project/package-json';
import { readText } from '../../base/read-text';
import { tether } from '../../base/tether';
import type { CompilerOptions } from '../project/types';
import { checkedOf, modulesOf, type CompilerOutput, type Finished } from './emitted';
import { compilerCrash, compilerEnv } from './native-rpc';
import type { CompileRequest, Compiler, CompilerRun } from './types';

function parseReport(stdout: string, root: string): { diagnostics: Diagnostic[]; files: string[] } {
  const diagnostics: Diagnostic[] = [];
  const files: string[] = [];
  for (const text of stdout.split(/\r?\n/)) {
    const [, file, line, column, code, message = ''] =
      /^(?:(.+)\((\d+),(\d+)\): )?error TS(\d+): (.*)/.exec(text) ?? [];
    const last = diagnostics.at(-1);
    if (code) {
      const place = file &&
        !file.endsWith('tsconfig.json') && {
          file: path.resolve(root, file),
          line: Number(line),
          column: Number(column),
        };
      diagnostics.push({ code: Number(code), message, ...place });
    } else if (last && text.startsWith(' ')) last.message += `\n${text}`;
    else if (path.isAbsolute(text)) files.push(path.resolve(text));
  }
  return { diagnostics, files };
}

function readOutputs(files: readonly string[], outDir: string): CompilerOutput[] {
  return files.flatMap((source) => {
    const [, stem, flavour] =
      /^(.*)\.([cm]?)[jt]sx?$/.exec(path.join(outDir, path.relative(path.parse(source).root, source))) ?? [];
    const names = [`${flavour}js`, 'jsx', `d.${flavour}ts`].flatMap((end) => [`${stem}.${end}`, `${stem}.${end}.map`]);
    return stem ? names.filter(isFile).map((name) => ({ source, name, text: readText(name) })) : [];
  });
}

/** A native compiler whose API server is not the one that we speak to, run by its command line, which is stable. */
export class NativeCommandLine implements Compiler {
  #stop = new AbortController();
  readonly #folders = new Set<string>();

  /**
   * The command line allows `.ts` imports only where it writes no JavaScript, or rewrites the imports in it.
   * So one process writes the JavaScript unchecked, and another checks and declares.
   */
  run(request: CompileRequest): CompilerRun {
    const { options, check } = request;
    const undeclared = { declaration: false, declarationMap: false, isolatedDeclarations: false };
    const javascript = this.#compile(request, { ...undeclared, noCheck: true, allowImportingTsExtensions: false });
    const only = options.declaration ? { emitDeclarationOnly: true } : { noEmit: true };
    const checked =
      check || options.declaration
        ? this.#compile(request, { ...only, noCheck: !check || options.noCheck })
        : javascript;
    return { modules: modulesOf(javascript), checked: checkedOf(checked) };
  }

  close(): void {
    this.#stop.abort();
    this.#stop = new AbortController();
    for (const folder of this.#folders) rmSync(folder, { recursive: true, force: true });
  }

  async #compile(request: CompileRequest, overrides: CompilerOptions): Promise<Finished> {
    const { root, roots, options, compiler } = request;
    // Type packages are looked up from the config's folder, so it has to lie inside the project.
    mkdirSync(path.join(root, 'node_modules'), { recursive: true });
    const folders = [path.join(root, 'node_modules/.tsx-pack-'), path.join(tmpdir(), 'tsx-pack-')].map((one) =>
      mkdtempSync(one),
    );
    const [configDir = '', outDir = ''] = folders;
    for (const folder of folders) this.#folders.add(folder);
    try {
      const tslib = findInstalled(ownPath(), 'tslib') ?? '';
      const compilerOptions = {
        typeRoots: ancestors(path.dirname(request.configFile)).map((folder) =>
          path.join(folder, 'node_modules/@types'),
        ),
        ...options,
        paths: { tslib: [toPosix(path.join(tslib, 'tslib.d.ts'))], ...options.paths },
        outDir,
        ...overrides,
      };
      const config = path.join(configDir, 'tsconfig.json');
      writeFileSync(config, JSON.stringify({ compilerOptions, files: roots }));
      const stdout = await new Promise<string>((resolve, reject) => {
        const settings = {
          cwd: root,
          maxBuffer: Infinity,
          signal: this.#stop.signal,
          killSignal: 'SIGKILL' as const,
          env: compilerEnv(),
        };
        const child = execFile(
          compiler.binary ?? '',
          ['-p', config, '--pretty', 'false', '--listFiles'],
          settings,
          (error, out, stderr) => {
            if (error && !/error TS\d+/.test(out))
              reject(compilerCrash(stderr.split('\n')[0] || (error.signal ?? error.message)));
            else resolve(out);
          },
        );
        tether(child);
      });
      const { diagnostics, files } = parseReport(stdout, root);
      const own = files.filter((file) => path.dirname(file) !== path.dirname(compiler.binary ?? ''));
      return { diagnostics, files: own, outputs: readOutputs(own, outDir) };
    } finally {
      for (const folder of folders) {
        rmSync(folder, { recursive: true, force: true });
        this.#folders.delete(folder);
      }
    }
  }
}
