import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Sass from 'sass';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { requirePreprocessor, type Preprocessed } from './preprocessor';
import { readInput } from './read';
import { resolveReference, withExtensions, type Dialect } from './resolve';

const toPath = (url: URL | string | null | undefined): string | undefined =>
  String(url).startsWith('file:') ? fileURLToPath(String(url)) : undefined;

const PLAIN = withExtensions(['.scss', '.sass', '.css'], ['sass', 'style'], { partials: true });
/** `@import` prefers a file that is meant for it alone. */
const FOR_IMPORT: Dialect = {
  ...PLAIN,
  variants: (specifier) =>
    PLAIN.variants(specifier).flatMap((variant) => [variant.replace(/\.s[ac]ss$/, '.import$&'), variant]),
};

function syntaxOf(file: string): Sass.Syntax {
  return file.endsWith('.sass') ? 'indented' : file.endsWith('.css') ? 'css' : 'scss';
}

/** Finds and reads every file for Sass, neighbours too, so that the build knows each path that was tried. */
function importerFor(context: BuildContext, file: string): Sass.Importer<'sync'> {
  return {
    canonicalize(url, { containingUrl, fromImport }) {
      const specifier = toPath(url) ?? decodeURIComponent(url).replace(/^pkg:/, '');
      const found = resolveReference(
        context,
        specifier,
        toPath(containingUrl) ?? file,
        fromImport ? FOR_IMPORT : PLAIN,
      );
      if (!found) return null;
      const nameOf = (one: string): string => one.replace(/_?([^/\\]*?)(\.s[ac]ss)?$/, '$1');
      const rival = PLAIN.variants(specifier).find(
        (other) => other !== found && nameOf(other) === nameOf(found) && context.exists(other),
      );
      if (rival)
        throw new Error(`It is not clear whether ${path.basename(found)} or ${path.basename(rival)} is meant.`);
      return pathToFileURL(found);
    },
    load(url) {
      const source = fileURLToPath(url);
      return { contents: readInput(context, source), syntax: syntaxOf(source), sourceMapUrl: url };
    },
  };
}

export function compileSass(context: BuildContext, file: string, text: string, extension: string): Preprocessed {
  const { root } = context.project;
  const sass = requirePreprocessor<typeof Sass>(context, ['sass-embedded', 'sass'], file);
  const placeOf = (span: Sass.SourceSpan | undefined): string =>
    relativeTo(root, toPath(span?.url) ?? file) + (span ? `:${span.start.line + 1}:${span.start.column + 1}` : '');
  try {
    const { css, sourceMap } = sass.compileString(text, {
      url: pathToFileURL(file),
      syntax: syntaxOf(extension),
      sourceMap: true,
      charset: false,
      quietDeps: true,
      // The first gets relative paths. What the second finds counts as a dependency.
      importer: importerFor(context, file),
      importers: [importerFor(context, file)],
      logger: {
        warn: (message, { span }) => context.warn({ where: placeOf(span), problem: message.split('\n')[0] ?? '' }),
        debug: (message, { span }) => context.warn({ where: placeOf(span), problem: `@debug ${message}` }),
      },
    });
    const sources = sourceMap?.sources.map((source) => toPath(source) ?? file) ?? [];
    return { css, map: sourceMap && { mappings: sourceMap.mappings, sources } };
  } catch (cause) {
    const { span, sassMessage } = cause as Partial<Sass.Exception>;
    throw new UserError(placeOf(span), sassMessage ?? messageOf(cause), 'Mend the stylesheet.', { cause });
  }
}
