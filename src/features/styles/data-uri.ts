import { readFileSync } from 'node:fs';
import { readText } from '../../base/read-text';
import { MEDIA_TYPES, extensionOf } from '../../base/imported-files';

/** A file as a URL that works wherever the code ends up. It is safe in `url()`, with or without quotes. */
export function dataUri(file: string): string {
  const extension = extensionOf(file);
  const type = MEDIA_TYPES[extension] ?? 'application/octet-stream';
  const bytes = readFileSync(file);
  const text = extension === '.svg' ? readText(file).trim() : undefined;
  if (text === undefined || /\uFFFD|^<\?xml[^>]*encoding=["'](?!utf-8)/i.test(text)) {
    return `data:${type};base64,${bytes.toString('base64')}`;
  }
  // Escaped text compresses far better than base64.
  const escaped = encodeURIComponent(text)
    .replace(/['()]/g, (char) => `%${char.charCodeAt(0).toString(16)}`)
    .replace(/%(2F|3A|3D)/g, decodeURIComponent);
  return `data:${type},${escaped}`;
}
