import { UserError, messageOf } from './errors';
import { ownPath } from './installation';
import { relativeTo } from './paths';
import { readText } from './read-text';

export interface LoadedModule {
  /** The default export, or `module.exports`. */
  value: unknown;
  /** The file, and the project's files that it imports. */
  files: string[];
}

/** Runs a user's JavaScript or TypeScript file, ESM or CommonJS, afresh. */
export async function loadModule(root: string, file: string): Promise<LoadedModule> {
  const { createJiti } = await import('jiti');
  const jiti = createJiti(file, {
    moduleCache: false,
    fsCache: false,
    alias: { 'tsx-pack': ownPath('dist/index.js') },
  });
  try {
    const loaded = (await jiti.evalModule(readText(file), { filename: file, async: true })) as { default?: unknown };
    return { value: loaded?.default ?? loaded, files: [file] };
  } catch (cause) {
    throw new UserError(relativeTo(root, file), `failed to load: ${messageOf(cause)}`, 'Mend the file.', { cause });
  }
}
