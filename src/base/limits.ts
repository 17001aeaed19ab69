/* eslint-disable @typescript-eslint/no-require-imports -- the parser loads only for a file that is about to be refused */
import path from 'node:path';
import type * as ts from 'typescript';
import { UserError } from './errors';
import { isTypeScript } from './file-kinds';
import { isFile, relativeTo, statOf } from './paths';
import { readText } from './read-text';

const MOST_BYTES = 32_000_000;
/** Past a few thousand levels, the parsers overflow their stacks, the native ones without a message. */
const MOST_NESTING = 500;

const TEXT_AND_COMMENTS = /\/\/.*|\/\*[^]*?\*\/|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`]*`|\\./g;

/** The offset at which brackets first nest too deeply, or -1. */
function tooDeepAt(text: string): number {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const char = text[at];
    if (char === ')' || char === ']' || char === '}') depth = Math.max(0, depth - 1);
    else if ((char === '(' || char === '[' || char === '{') && ++depth > MOST_NESTING) return at;
  }
  return -1;
}

const blank = (text: string): string => ' '.repeat(text.length);

/** Blanks every literal. Only a parser can tell a regular expression or JSX text from code. */
function withoutLiterals(file: string, text: string): string | undefined {
  const typescript = require('typescript') as typeof ts;
  const { FirstLiteralToken, LastTemplateToken } = typescript.SyntaxKind;
  const characters = text.split('');
  try {
    const source = typescript.createSourceFile(file, text, typescript.ScriptTarget.Latest);
    const nodes: ts.Node[] = [source];
    for (const node of nodes) {
      if (node.kind >= FirstLiteralToken && node.kind <= LastTemplateToken) characters.fill(' ', node.pos, node.end);
      node.forEachChild((child) => void nodes.push(child));
    }
    return characters.join('');
  } catch {
    // Its stack has overflowed, so the file is as deep as it seems.
    return undefined;
  }
}

/** Brackets in literals and comments do not count. Each closer look is taken only if the file still seems too deep. */
function nestsTooDeepAt(file: string, text: string): number {
  if (tooDeepAt(text) < 0) return -1;
  const at = tooDeepAt(text.replace(TEXT_AND_COMMENTS, blank));
  const code = at < 0 || file.endsWith('.json') ? undefined : withoutLiterals(file, text);
  return code === undefined ? at : tooDeepAt(code.replace(TEXT_AND_COMMENTS, blank));
}

function readWithinLimits(root: string, file: string): string {
  const size = statOf(file)?.size ?? 0;
  if (size > MOST_BYTES) {
    throw new UserError(
      relativeTo(root, file),
      `is ${Math.round(size / 1e6)} MB, and a module may be at most ${MOST_BYTES / 1e6} MB.`,
      'Split it, or ship it with "assets" and read it at run time.',
    );
  }
  const text = readText(file);
  const at = nestsTooDeepAt(file, text);
  if (at < 0) return text;
  throw new UserError(
    `${relativeTo(root, file)}:${text.slice(0, at).split('\n').length}`,
    `nests brackets more than ${MOST_NESTING} deep.`,
    'Give the inner parts names of their own.',
  );
}

/**
 * Reads a module's text, and refuses one that is past our limits before any compiler spends minutes on it. The compiler
 * reads JSON by itself, so the JSON that TypeScript imports is held to them here too. `resolve` finds such a file.
 */
export function readSource(
  root: string,
  file: string,
  resolve = (specifier: string): string | undefined => path.resolve(path.dirname(file), specifier),
): string {
  const text = readWithinLimits(root, file);
  const mayImportJson = isTypeScript(file) && text.includes('.json');
  for (const [, specifier = ''] of mayImportJson ? text.matchAll(/['"]([^'"\n]+\.json)['"]/g) : []) {
    const json = resolve(specifier);
    try {
      if (json && isFile(json)) readWithinLimits(root, json);
    } catch (error) {
      const { importedFiles } = (require('typescript') as typeof ts).preProcessFile(text);
      if (importedFiles.some(({ fileName }) => fileName === specifier)) throw error;
    }
  }
  return text;
}
