import path from 'node:path';
import { UserError } from '../../../base/errors';
import { isRecord, readJson } from '../../../base/read-text';
import { UserFile } from '../../../base/user-file';

export const CODES_FILE = 'errors/codes.json';
const REMEDY =
  'Published errors depend on its numbers, so mend it or restore it from version control; do not delete it.';

/** Each message by its number, in rising order. */
export type Codes = Map<number, string>;

function parse(root: string, file: string): unknown {
  try {
    return readJson(root, file);
  } catch (error) {
    throw error instanceof UserError ? new UserError(error.where, error.problem, REMEDY) : error;
  }
}

/** A merge of two branches that each added a message can leave a key twice, and JSON.parse would drop one. */
function repeatedKey(text: string): string | undefined {
  const tokens = [...text.matchAll(/("(?:[^"\\]|\\.)*")(\s*:)?/g)];
  const seen = new Set<string>();
  const keys = tokens.filter((token) => token[2]).map((token) => JSON.parse(token[1] ?? '') as string);
  return keys.find((key) => seen.size === seen.add(key).size);
}

/** Reads errors/codes.json, and refuses one that is damaged. Undefined if there is none. */
export function readCodes(root: string): Codes | undefined {
  const file = path.join(root, CODES_FILE);
  const saved = new UserFile(root, file);
  if (saved.text === undefined) return undefined;
  const stored = parse(root, file);
  if (!isRecord(stored)) throw new UserError(CODES_FILE, 'is not an object such as { "0": "message" }.', REMEDY);
  const entries = Object.entries(stored).map(([key, message]): [number, string] => {
    if (!/^(0|[1-9]\d{0,14})$/.test(key)) throw new UserError(CODES_FILE, `the key "${key}" is not a code.`, REMEDY);
    if (typeof message !== 'string')
      throw new UserError(CODES_FILE, `the message of code ${key} is not a string.`, REMEDY);
    return [Number(key), message];
  });
  const repeated = repeatedKey(saved.text);
  if (repeated !== undefined) {
    throw new UserError(
      CODES_FILE,
      `has the code ${repeated} twice, perhaps after a merge.`,
      'Keep the one that has been published and delete the other line: the next build gives its message a new number.',
    );
  }
  return new Map(entries.sort(([a], [b]) => a - b));
}

/** tsdx's format. */
export function formatCodes(codes: Codes): string {
  return `${JSON.stringify(Object.fromEntries(codes), null, 2)}\n`;
}
