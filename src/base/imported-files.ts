export const STYLE_EXTENSIONS = ['.css', '.pcss', '.scss', '.sass', '.less'];

/** The images and fonts that can be imported. */
export const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.apng': 'image/apng',
  '.avif': 'image/avif',
  '.bmp': 'image/bmp',
  '.gif': 'image/gif',
  '.ico': 'image/x-icon',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
  '.eot': 'application/vnd.ms-fontobject',
  '.otf': 'font/otf',
  '.ttf': 'font/ttf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

/** The values of `with { type }` that ask for a file's content. On its way through Rollup, each is a query. */
export const CONTENT_TYPES = ['text', 'bytes'];

/** `raw` asks for a file's text, `inline` for a stylesheet's CSS, and `module` marks one that a CSS module composes. */
export type Query = 'raw' | 'inline' | 'module' | 'text' | 'bytes';

export function splitQuery(id: string): { file: string; query?: Query } {
  if (!id.includes('?')) return { file: id, query: undefined };
  const [, file = id, query] = /^(.*)\?(raw|inline|module|text|bytes)$/.exec(id) ?? [];
  return { file, query: query as Query | undefined };
}

export function extensionOf(file: string): string {
  const end = file.slice(file.lastIndexOf('.'));
  return /^\.\w+$/.test(end) ? end.toLowerCase() : '';
}

export function isStylesheet(file: string): boolean {
  return STYLE_EXTENSIONS.includes(extensionOf(file));
}

/** Whether a specifier or module id names a stylesheet, an image, a font or a file's content rather than code. */
export function isImportedFile(id: string): boolean {
  const { file, query } = splitQuery(id);
  return (
    ['raw', ...CONTENT_TYPES].includes(query ?? '') ||
    isStylesheet(file) ||
    Object.hasOwn(MEDIA_TYPES, extensionOf(file))
  );
}
