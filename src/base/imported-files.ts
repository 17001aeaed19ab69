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

/** `raw` asks for a file's text, `inline` for a stylesheet's CSS, and `module` marks one that a CSS module composes. */
export type Query = 'raw' | 'inline' | 'module';

export function splitQuery(id: string): { file: string; query?: Query } {
  const [, file = id, query] = /^(.*)\?(raw|inline|module)$/.exec(id) ?? [];
  return { file, query: query as Query | undefined };
}

export function extensionOf(file: string): string {
  return /\.\w+$/.exec(file)?.[0].toLowerCase() ?? '';
}

export function isStylesheet(file: string): boolean {
  return STYLE_EXTENSIONS.includes(extensionOf(file));
}

/** Whether a specifier or module id names a stylesheet, an image, a font or `?raw` text rather than code. */
export function isImportedFile(id: string): boolean {
  const { file, query } = splitQuery(id);
  return query === 'raw' || isStylesheet(file) || Object.hasOwn(MEDIA_TYPES, extensionOf(file));
}
