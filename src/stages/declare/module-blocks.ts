import type { Checked } from '../compile/types';
import { isDeclaration } from '../../base/file-kinds';
import { readText } from '../../base/read-text';
import { mentions } from './bindings';
import { Declaration } from './declaration';
import { hasModifier, type Statement } from './statements';

/** How well `declare module '<pattern>'` fits a specifier; -1 for not at all. */
export function fitOf(pattern: string, specifier: string): number {
  const [head = '', tail] = pattern.split('*');
  if (tail === undefined) return pattern === specifier ? Infinity : -1;
  return specifier.startsWith(head) && specifier.slice(head.length).endsWith(tail) ? head.length : -1;
}

/** Whether a statement from inside a block has to say `declare` at the top of a file. */
function needsDeclare({ keyword, modifiers }: Statement): boolean {
  return !['import', 'export', 'interface', 'type'].includes(keyword) && modifiers.length === 0;
}

/** The body of `declare module '*.svg'` as a module of its own, with the types beside the block that it uses. */
function declareFromBlock(file: Declaration, block: Statement): string {
  const body = block.body ?? [];
  const used = mentions(block.tokens);
  const beside = file.statements.filter(({ body: inner, names }) => !inner && names.some((name) => used.has(name)));
  const lines = [...beside, ...body].map((statement) => {
    const isImplicit =
      !body.some(({ keyword }) => keyword === 'export') &&
      statement.keyword !== 'import' &&
      body.includes(statement) &&
      !hasModifier(statement, 'export');
    const prefix = isImplicit ? 'export ' : needsDeclare(statement) ? 'declare ' : '';
    return `${prefix}${file.text.slice(statement.start, statement.end)}\n`;
  });
  return lines.join('');
}

/** The program's `declare module` blocks that give a module its types, such as `declare module '*.svg'`. */
export class ModuleBlocks {
  #blocks?: { file: Declaration; block: Statement }[];

  constructor(private readonly checked: Checked) {}

  /** The text that the best block gives a specifier; empty if it has no body. */
  textFor(specifier: string): string | undefined {
    const [best] = (this.#blocks ??= this.#find())
      .map((one) => ({ ...one, fit: fitOf(one.block.names[0] ?? '', specifier) }))
      .filter(({ fit }) => fit >= 0)
      .sort((a, b) => b.fit - a.fit);
    return best && declareFromBlock(best.file, best.block);
  }

  #find(): { file: Declaration; block: Statement }[] {
    const { files, declarations } = this.checked;
    return files.flatMap((source) => {
      const text = isDeclaration(source) ? readText(source) : (declarations.get(source)?.text ?? '');
      // Node's own modules are many and long, and never need a stand-in.
      if (!/\bdeclare\s+module\s+['"]/.test(text) || /[\\/]@types[\\/]node[\\/]/.test(source)) return [];
      const file = new Declaration(source, text);
      const gives = ({ keyword, names }: Statement): boolean =>
        keyword === 'module' && (!file.isModule || names.join().includes('*'));
      return file.statements.filter(gives).map((block) => ({ file, block }));
    });
  }
}
