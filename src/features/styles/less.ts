import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { requirePreprocessor, type Preprocessed } from './preprocessor';
import { readInput } from './read';
import { resolveReference, withExtensions } from './resolve';

interface Loaded {
  filename: string;
  contents: string | Buffer;
}

interface Request {
  mime?: string;
  /** Set by `data-uri()` and `image-size()`. */
  rawBuffer?: boolean;
}

interface FileManager {
  supports(request: string, folder: string, options: Request): boolean;
  supportsSync(request: string, folder: string, options: Request): boolean;
  loadFile(request: string, folder: string, options: Request): Promise<Loaded>;
  loadFileSync(request: string, folder: string, options: Request): Loaded | { error: Error };
}

/** The part of Less that we use. It ships no types. */
interface Less {
  FileManager: new () => FileManager;
  render(text: string, options: object): Promise<{ css: string; map?: string }>;
}

/** Finds and reads every file for Less, so that the build knows each path that was tried. */
function fileManagerFor(context: BuildContext, file: string): FileManager {
  const dialect = withExtensions(['.less', '.css'], ['less', 'style']);
  const supports: FileManager['supports'] = (request, folder, { mime }) => {
    if (mime !== 'application/javascript') return !/^https?:\/\//.test(request);
    // `@plugin` runs code, which Less finds as Node does.
    context.untracked();
    for (const extension of ['', '.js']) context.addInput(path.resolve(folder, request + extension));
    return false;
  };
  const loadFileSync: FileManager['loadFileSync'] = (request, folder, { rawBuffer }) => {
    const from = path.resolve(folder, path.basename(file));
    const filename = resolveReference(context, request, from, dialect) ?? resolveReference(context, request, from);
    if (!filename) return { error: Object.assign(new Error(`"${request}" was not found.`), { type: 'File' }) };
    context.addInput(filename);
    return { filename, contents: rawBuffer ? readFileSync(filename) : readInput(context, filename) };
  };
  return {
    supports,
    supportsSync: supports,
    loadFileSync,
    async loadFile(...request) {
      const loaded = loadFileSync(...request);
      if ('error' in loaded) throw loaded.error;
      return loaded;
    },
  };
}

export async function compileLess(context: BuildContext, file: string, text: string): Promise<Preprocessed> {
  const less = requirePreprocessor<Less>(context, ['less'], file);
  const files = Object.assign(new less.FileManager(), fileManagerFor(context, file));
  const plugin = {
    install: (_less: Less, manager: { addFileManager(one: FileManager): void }) => manager.addFileManager(files),
  };
  try {
    const { css, map } = await less.render(text, {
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
