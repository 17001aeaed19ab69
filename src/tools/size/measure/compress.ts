import { promisify } from 'node:util';
import { brotliCompress, gzip } from 'node:zlib';
import type { Sizes } from './types';

/** With the settings of a build's summary, so that the two agree. Nothing costs nothing, not a header's bytes. */
export async function sizesOf(content: string | Buffer): Promise<Sizes> {
  if (content.length === 0) return { raw: 0, gzip: 0, brotli: 0 };
  const [gzipped, brotli] = await Promise.all([
    promisify(gzip)(content, { level: 9 }),
    promisify(brotliCompress)(content),
  ]);
  return { raw: Buffer.byteLength(content), gzip: gzipped.length, brotli: brotli.length };
}
