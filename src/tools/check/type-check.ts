import ts from 'typescript';
import { groupBy } from '../../base/group-by';
import type { Consumer } from '../consumer/consumer';
import { CONSUMER_OPTIONS, consumerHost, isOwnFile } from '../consumer/typescript';

/** Whether a file adds to the global scope or to another module, and so can change what other files mean. */
function isGlobal(source: ts.SourceFile): boolean {
  return (
    !ts.isExternalModule(source) ||
    source.statements.some(
      (one) =>
        ts.isModuleDeclaration(one) && (ts.isStringLiteral(one.name) || one.flags & ts.NodeFlags.GlobalAugmentation),
    )
  );
}

/** A consumer's TypeScript, with `skipLibCheck` off. Its programs share the files that they have parsed. */
export class ConsumerCompiler {
  readonly #host = consumerHost(CONSUMER_OPTIONS);

  constructor() {
    const { getSourceFile } = this.#host;
    const parsed = new Map<string, ts.SourceFile | undefined>();
    this.#host.getSourceFile = (file, ...rest) => {
      if (!parsed.has(file)) parsed.set(file, getSourceFile(file, ...rest));
      return parsed.get(file);
    };
  }

  program(roots: readonly string[], options: ts.CompilerOptions): ts.Program {
    return ts.createProgram([...roots], { ...CONSUMER_OPTIONS, ...options }, this.#host);
  }

  /**
   * Sorts entries into those that can be checked together. A consumer may import one entry alone, so none may lean on
   * the globals of another, or clash with them.
   */
  groups(roots: readonly string[]): string[][] {
    const globalsOf = (files: readonly string[]): string =>
      this.program(files, { noLib: true })
        .getSourceFiles()
        .filter(isGlobal)
        .map(({ fileName }) => fileName)
        .sort()
        .join('\n');
    if (roots.length === 0) return [];
    return roots.length === 1 || globalsOf(roots) === ''
      ? [[...roots]]
      : [...groupBy(roots, (root) => globalsOf([root])).values()];
  }

  /** The errors in the package's own files. Those in its dependencies are not its author's to mend. */
  errors(consumer: Consumer, roots: readonly string[], options: ts.CompilerOptions): ts.DiagnosticWithLocation[] {
    const program = this.program(roots, options);
    return program
      .getSourceFiles()
      .filter(({ fileName }) => isOwnFile(consumer, fileName))
      .flatMap((source) => [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)])
      .filter(
        (one): one is ts.DiagnosticWithLocation =>
          one.file !== undefined && one.category === ts.DiagnosticCategory.Error,
      );
  }
}
