import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Query } from '../../../base/imported-files';
import { isFile } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import { digest } from './digest';
import { writeWhole } from '../../../base/write-whole';

const exporting = (code: string): string =>
  `Object.defineProperty(exports, '__esModule', { value: true });\nexports.default = ${code};\n`;

export function defaultExportOf(value: string): string {
  return exporting(JSON.stringify(value));
}

function contentOf(file: string, query: Query): string {
  if (query === 'bytes') return exporting(`new Uint8Array(Buffer.from('${readFileSync(file, 'base64')}', 'base64'))`);
  return defaultExportOf(query === 'text' ? new TextDecoder().decode(readFileSync(file)) : readText(file));
}

/** A module that exports a file's text or bytes. Jest loads real files only, and one file may be both code and text. */
export function textModule(root: string, file: string, query: Query = 'raw'): string {
  const code = contentOf(file, query);
  const module = path.join(root, 'node_modules/.cache/tsx-pack-test', `${digest(file, code)}.cjs`);
  if (!isFile(module)) writeWhole(module, code);
  return module;
}
