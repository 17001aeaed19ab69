import path from 'node:path';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { readText } from '../../base/read-text';
import { requirePreprocessor, type Preprocessed } from './preprocessor';
import { resolveReference, withExtensions } from './resolve';

interface FileManager {
  supports(request: string, folder: string, options: { mime?: string }): boolean;
  supportsSync(): boolean;
  loadFile(request: string, folder: string): Promise<{ filename: string; contents: string }>;
}

/** The part of Less that we use. It ships no types. */
interface Less {
  FileManager: new () => FileManager;
  render(text: string, options: object): Promise<{ css: string; map?: string }>;
}

/** What lets a stylesheet run code, or read files that no file manager of ours sees. */
const UNTRACKABLE = /@plugin\b|\b(data-uri|image-(size|width|height))\(/;

export async function compileLess(context: BuildContext, file: string, text: string): Promise<Preprocessed> {
  const less = requirePreprocessor<Less>(context, ['less'], file);
  const dialect = withExtensions(['.less', '.css'], ['less', 'style']);
  const checked = (contents: string): string => {
    if (UNTRACKABLE.test(contents)) context.untracked();
    return contents;
  };
  const files = Object.assign(new less.FileManager(), {
    supports: (request, _folder, { mime }) => !/^https?:\/\//.test(request) && mime !== 'application/javascript',
    supportsSync: () => false,
    async loadFile(request, folder) {
      const from = path.resolve(folder, path.basename(file));
      const filename = resolveReference(context, request, from, dialect) ?? resolveReference(context, request, from);
      if (!filename) throw Object.assign(new Error(`"${request}" was not found.`), { type: 'File' });
      context.addInput(filename);
      return { filename, contents: checked(readText(filename)) };
    },
  } satisfies FileManager);
  const plugin = {
    install: (_less: Less, manager: { addFileManager(one: FileManager): void }) => manager.addFileManager(files),
  };
  try {
    const { css, map } = await less.render(checked(text), {
      filename: file,
      plugins: [plugin],
      sourceMap: { disableSourcemapAnnotation: true, sourceMapBasepath: '\0' },
    });
    if (!map) return { css };
    const { mappings, sources } = JSON.parse(map) as NonNullable<Preprocessed['map']>;
    return { css, map: { mappings, sources: sources.map((source) => path.resolve(path.dirname(file), source)) } };
  } catch (cause) {
    const { filename = file, line, column = 0 } = cause as { filename?: string; line?: number; column?: number };
    const where = relativeTo(context.project.root, filename) + (line ? `:${line}:${column + 1}` : '');
    throw new UserError(where, messageOf(cause), 'Mend the stylesheet.', { cause });
  }
}
