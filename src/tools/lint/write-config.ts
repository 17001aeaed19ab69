import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Linter } from 'eslint';

export const WRITTEN_NAME = 'eslint.config.mjs';

/** Writes a config that imports ours and adds `extra`, formatted as the project likes. It fails if the file exists. */
export async function writeConfig(root: string, extra: readonly Linter.Config[]): Promise<void> {
  const file = path.join(root, WRITTEN_NAME);
  const own =
    extra.length > 0 ? extra.map((config) => JSON.stringify(config)).join(',\n') : '// Your own configs go here.';
  const text = `import tsxPack from 'tsx-pack/eslint';\n\nexport default [\n...tsxPack,\n${own}\n];\n`;
  const prettier = await import('prettier');
  const settings = await prettier.resolveConfig(file, { editorconfig: true });
  writeFileSync(file, await prettier.format(text, { ...settings, filepath: file }), { flag: 'wx' });
}
