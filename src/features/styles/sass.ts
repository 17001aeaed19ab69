import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Sass from 'sass';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { requirePreprocessor, type Preprocessed } from './preprocessor';
import { resolveReference, withExtensions } from './resolve';

const toPath = (url: URL | string | null | undefined): string | undefined =>
  String(url).startsWith('file:') ? fileURLToPath(String(url)) : undefined;

export function compileSass(context: BuildContext, file: string, text: string): Preprocessed {
  const { root } = context.project;
  const sass = requirePreprocessor<typeof Sass>(context, ['sass-embedded', 'sass'], file);
  const dialect = withExtensions(['.scss', '.sass', '.css'], ['sass', 'style'], { partials: true });
  const track = (source: string): void => {
    context.addInput(source);
    // Sass finds neighbours by itself, and a new one may take another's place.
    context.addFolder(path.dirname(source));
  };
  const placeOf = (span: Sass.SourceSpan | undefined): string =>
    relativeTo(root, toPath(span?.url) ?? file) + (span ? `:${span.start.line + 1}:${span.start.column + 1}` : '');
  track(file);
  try {
    const { css, sourceMap, loadedUrls } = sass.compileString(text, {
      url: pathToFileURL(file),
      syntax: file.endsWith('.sass') ? 'indented' : 'scss',
      sourceMap: true,
      charset: false,
      quietDeps: true,
      importers: [
        {
          findFileUrl(url, { containingUrl }) {
            const specifier = decodeURIComponent(url).replace(/^pkg:/, '');
            const found = resolveReference(context, specifier, toPath(containingUrl) ?? file, dialect);
            return found ? pathToFileURL(found) : null;
          },
        },
      ],
      logger: {
        warn: (message, { span }) => context.warn({ where: placeOf(span), problem: message.split('\n')[0] ?? '' }),
        debug: (message, { span }) => context.warn({ where: placeOf(span), problem: `@debug ${message}` }),
      },
    });
    for (const url of loadedUrls) track(toPath(url) ?? file);
    const sources = sourceMap?.sources.map((source) => toPath(source) ?? file) ?? [];
    return { css, map: sourceMap && { mappings: sourceMap.mappings, sources } };
  } catch (cause) {
    const { span, sassMessage } = cause as Partial<Sass.Exception>;
    track(toPath(span?.url) ?? file);
    throw new UserError(placeOf(span), sassMessage ?? messageOf(cause), 'Mend the stylesheet.', { cause });
  }
}
