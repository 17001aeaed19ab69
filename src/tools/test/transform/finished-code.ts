import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import { transformSync, type TransformOptions } from '@babel/core';
import { isFile } from '../../../base/paths';
import { developmentReact } from '../settings/development-react';
import { NO_CONFIG } from './babel-options';
import { COMMONJS_PLUGINS } from './commonjs';
import { runBabel } from './run-babel';
import type { JestOptions, Transformed } from './types';

function isEsModule(code: string): boolean {
  if (!/\b(import|export)\b/.test(code)) return false;
  try {
    compileFunction(code);
    return false;
  } catch {
    return true;
  }
}

function convert(code: string, file: string, jest: JestOptions, map?: TransformOptions['inputSourceMap']): Transformed {
  const plugins = jest.supportsStaticESM ? [] : COMMONJS_PLUGINS;
  return runBabel(code, file, { plugins, inputSourceMap: map }, jest);
}

/** A file of an installed package runs as it is, unless it is an ES module. */
export function transformInstalled(code: string, file: string, jest: JestOptions, isDist: boolean): Transformed {
  const react = isDist ? developmentReact(code, file) : undefined;
  if (react !== undefined) return { code: react };
  if (jest.instrument) return convert(code, file, jest);
  if (jest.supportsStaticESM || !isEsModule(code)) return { code };
  // A package may have hundreds of modules. Kept lines serve stack traces, and cost less than maps.
  const options = { ...NO_CONFIG, filename: file, plugins: COMMONJS_PLUGINS, retainLines: true, compact: true };
  return { code: transformSync(code, options)?.code ?? code };
}

/** A built file runs as it is, but for `import` and `export`, which Jest cannot run without a flag to Node. */
export function transformBuilt(code: string, file: string, jest: JestOptions): Transformed {
  const map = isFile(`${file}.map`) ? readFileSync(`${file}.map`, 'utf8') : undefined;
  const hasImportCall = !jest.supportsDynamicImport && /\bimport\s*\(/.test(code);
  const isForeign = !jest.supportsStaticESM && (hasImportCall || isEsModule(code));
  if (!isForeign && !jest.instrument) return { code, map };
  return convert(
    code,
    file,
    jest,
    map === undefined ? undefined : (JSON.parse(map) as TransformOptions['inputSourceMap']),
  );
}
