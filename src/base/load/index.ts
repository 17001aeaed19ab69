import { UserError, codeOf, messageOf } from '../errors';
import { ModuleGraph } from './graph';
import { relativeTo } from '../paths';

export interface LoadedModule {
  /** The default export, or `module.exports`. */
  value: unknown;
  /** The file, and the project's files that it imports. */
  files: string[];
}

/** The innermost line of the user's own that the error passed through, as `file:line`. */
function placeOf(error: unknown, root: string, files: readonly string[]): string | undefined {
  for (const frame of (error instanceof Error ? (error.stack ?? '') : '').split('\n')) {
    const file = files.find((one) => frame.includes(`${one}:`));
    const line = file && parseInt(frame.slice(frame.indexOf(`${file}:`) + file.length + 1), 10);
    if (file && line) return `${relativeTo(root, file)}:${line}`;
  }
  return undefined;
}

/**
 * Runs a user's JavaScript or TypeScript file, ESM or CommonJS, afresh.
 * `inputs` gains each file as it is read: also when this throws, and when a function of the module imports one later.
 */
export async function loadModule(root: string, file: string, inputs: string[] = []): Promise<LoadedModule> {
  const files = new Set<string>();
  const graph = new ModuleGraph(root, (read) => {
    if (!files.has(read)) inputs.push(read);
    files.add(read);
  });
  try {
    const loaded = (await graph.import(file)) as { default?: unknown } | undefined;
    return { value: loaded?.default ?? loaded, files: [...files] };
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const isMissing = codeOf(cause)?.endsWith('MODULE_NOT_FOUND');
    throw new UserError(
      placeOf(cause, root, [...files]) ?? relativeTo(root, file),
      `failed to load: ${messageOf(cause).split('\nRequire stack:')[0]}`,
      isMissing ? 'Install the package, or mend the path.' : 'Mend the file.',
      { cause },
    );
  }
}
