import path from 'node:path';
import { isFile } from '../../../base/paths';
import { readText } from '../../../base/read-text';
import { digest } from './digest';
import { writeWhole } from '../../../base/write-whole';

export function defaultExportOf(value: string): string {
  return `Object.defineProperty(exports, '__esModule', { value: true });\nexports.default = ${JSON.stringify(value)};\n`;
}

/** A module that exports a file's text. Jest loads real files only, and one file may be both code and text. */
export function textModule(root: string, file: string): string {
  const code = defaultExportOf(readText(file));
  const module = path.join(root, 'node_modules/.cache/tsx-pack-test', `${digest(file, code)}.cjs`);
  if (!isFile(module)) writeWhole(module, code);
  return module;
}
