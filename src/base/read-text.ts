import { readFileSync } from 'node:fs';
import { UserError, messageOf } from './errors';
import { relativeTo } from './paths';

/** Decodes UTF-8, or UTF-16 with a byte-order mark, as `tsc` does. The mark is dropped. */
export function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le', 2);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return bytes.toString('utf8', bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
}

/** A text file of the user's, with Unix line ends, however their editor saved it. */
export function readText(file: string): string {
  return decodeText(readFileSync(file)).replaceAll('\r\n', '\n');
}

/** Reads JSON. A mistake in it is an error with its line, relative to `root`. */
export function readJson(root: string, file: string, { comments = false }: { comments?: boolean } = {}): unknown {
  let text: string;
  try {
    text = readText(file);
  } catch (cause) {
    throw new UserError(
      relativeTo(root, file),
      `cannot be read: ${messageOf(cause)}`,
      'Check that it is a readable file.',
    );
  }
  try {
    return JSON.parse(text);
  } catch {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- plain JSON, the common case, never loads it
    const jsonc = require('jsonc-parser') as typeof import('jsonc-parser');
    const errors: import('jsonc-parser').ParseError[] = [];
    const lenient = { allowTrailingComma: comments, disallowComments: !comments, allowEmptyContent: comments };
    const value: unknown = jsonc.parse(text, errors, lenient);
    if (comments && !errors[0]) return value ?? {};
    const lines = text.slice(0, errors[0]?.offset ?? 0).split('\n');
    const reason = errors[0] ? jsonc.printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&') : 'Invalid symbol';
    throw new UserError(
      `${relativeTo(root, file)}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`,
      `is not valid JSON: ${reason.toLowerCase()}.`,
      comments ? 'Mend the syntax there.' : 'Mend the syntax there. JSON allows no comments and no trailing commas.',
    );
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
