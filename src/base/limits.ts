import { UserError } from './errors';
import { relativeTo, statOf } from './paths';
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

/** Reads a module's text, and refuses one that is past our limits before any compiler spends minutes on it. */
export function readSource(root: string, file: string): string {
  const size = statOf(file)?.size ?? 0;
  if (size > MOST_BYTES) {
    throw new UserError(
      relativeTo(root, file),
      `is ${Math.round(size / 1e6)} MB, and a module may be at most ${MOST_BYTES / 1e6} MB.`,
      'Split it, or ship it with "assets" and read it at run time.',
    );
  }
  const text = readText(file);
  // Brackets in strings and comments do not count, but only a file that seems too deep is worth that second look.
  const at = tooDeepAt(text) < 0 ? -1 : tooDeepAt(text.replace(TEXT_AND_COMMENTS, (part) => ' '.repeat(part.length)));
  if (at < 0) return text;
  throw new UserError(
    `${relativeTo(root, file)}:${text.slice(0, at).split('\n').length}`,
    `nests brackets more than ${MOST_NESTING} deep.`,
    'Give the inner parts names of their own.',
  );
}
