import path from 'node:path';
import { isDeclaration } from '../../base/file-kinds';
import type { Checked, CompilerRun, Emitted } from './types';

export interface CompilerOutput {
  source: string;
  /** Only its extension matters. */
  name: string;
  text: string;
}

/** Pairs each output of one kind with its map. */
export function collectEmitted(
  outputs: Iterable<CompilerOutput>,
  kind: 'javascript' | 'declarations',
): Map<string, Emitted> {
  const bySource = new Map<string, Emitted>();
  for (const { source, name, text } of outputs) {
    const file = name.replace(/\.map$/, '');
    if (file.endsWith('.json') || isDeclaration(file) !== (kind === 'declarations')) continue;
    const key = path.resolve(source);
    const emitted = bySource.get(key) ?? { text: '' };
    if (file === name) emitted.text = text.replace(/\/\/# sourceMappingURL=\S*\s*$/, '').replaceAll('\r\n', '\n');
    else emitted.mappings = (JSON.parse(text) as { mappings: string }).mappings;
    bySource.set(key, emitted);
  }
  return bySource;
}

export interface Finished extends Omit<Checked, 'declarations'> {
  outputs: CompilerOutput[];
}

export async function modulesOf(done: Promise<Finished>): CompilerRun['modules'] {
  return collectEmitted((await done).outputs, 'javascript');
}

export async function checkedOf(done: Promise<Finished>): Promise<Checked> {
  const { outputs, ...rest } = await done;
  return { ...rest, declarations: collectEmitted(outputs, 'declarations') };
}
