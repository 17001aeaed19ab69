import path from 'node:path';
import ts from 'typescript';
import { UserError } from '../../base/errors';
import { relativeTo, toPosix } from '../../base/paths';
import type { JobContext } from '../../stages/bundle/job/context';
import { findAmbient } from '../../stages/compile/ambient';
import { collectEmitted, type CompilerOutput } from '../../stages/compile/emitted';
import { compilerOptionsFor } from '../../stages/compile/options';
import type { Emitted } from '../../stages/compile/types';

/** What the programs of one build share. */
function setUp({ project, plan, compilation }: JobContext): {
  options: ts.CompilerOptions;
  host: ts.CompilerHost;
  ambient: string[];
} {
  const json = compilerOptionsFor(project, { ...plan, types: [] }, compilation.year, false);
  const options = { ...ts.convertCompilerOptionsFromJson(json, project.root).options, types: [], declaration: false };
  // Only the metadata of decorators depends on what `Promise` and its like are.
  if (!options.emitDecoratorMetadata) Object.assign(options, { noLib: true, lib: undefined });
  const disk = ts.createCompilerHost(options);
  const parsed = new Map<string, ts.SourceFile | undefined>();
  const getSourceFile: ts.CompilerHost['getSourceFile'] = (file, ...rest) => {
    if (!parsed.has(file)) parsed.set(file, disk.getSourceFile(file, ...rest));
    return parsed.get(file);
  };
  return { options, host: { ...disk, getSourceFile }, ambient: findAmbient(project, plan).files };
}

/**
 * Compiles TypeScript that a plugin has made or changed, without checking its types. The files that it imports are in
 * the program, so a `const enum` gets its values, and what is only a type is dropped.
 */
export function compileText(context: JobContext, id: string, code: string, keepJsx: boolean): Emitted {
  const { root } = context.project;
  const { options, host, ambient } = context.once('plugins:compiler', () => setUp(context));
  const name = toPosix(path.resolve(root, id.replace(/\0|\?/g, '_')));
  const program = ts.createProgram({
    rootNames: [name, ...ambient],
    options: keepJsx ? { ...options, jsx: ts.JsxEmit.Preserve } : options,
    host: {
      ...host,
      getSourceFile: (file, version, ...rest) =>
        file === name ? ts.createSourceFile(file, code, version) : host.getSourceFile(file, version, ...rest),
    },
  });
  const source = program.getSourceFile(name);
  const [error] = program.getSyntacticDiagnostics(source);
  if (error) {
    const problem = `is not valid TypeScript after the plugins: ${ts.flattenDiagnosticMessageText(error.messageText, ' ')}`;
    throw new UserError(relativeTo(root, name), problem, 'Mend the file, or the plugin that made or changed it.');
  }
  const outputs: CompilerOutput[] = [];
  program.emit(source, (output, text) => void outputs.push({ source: name, name: output, text }));
  return collectEmitted(outputs, 'javascript').get(path.resolve(name)) ?? { text: '' };
}
