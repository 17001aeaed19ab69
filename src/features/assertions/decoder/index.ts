import path from 'node:path';
import { UserError } from '../../../base/errors';
import { ancestors, isFile } from '../../../base/paths';
import { CODES_FILE, readCodes } from './codes';
import { fillMessage, readReport } from './report';

/** The full message of a production error. `extra` follows any arguments that `error` holds itself. */
export function decodeError(folder: string, error: string, extra: readonly string[]): string {
  const report = readReport(error);
  if (!report) {
    throw new UserError(
      'decode',
      `${JSON.stringify(error)} holds no error code.`,
      "Give a number, the error's URL or its whole message, in quotes.",
    );
  }
  const isProject = (one: string): boolean => [CODES_FILE, 'package.json'].some((file) => isFile(path.join(one, file)));
  const codes = readCodes(ancestors(folder).find(isProject) ?? folder);
  if (!codes) {
    throw new UserError(
      CODES_FILE,
      'was not found.',
      "Run this in the library's folder, or name that with --cwd. tsx-pack build --extractErrors writes the file.",
    );
  }
  const format = codes.get(Number(report.code));
  if (format === undefined) {
    throw new UserError(
      CODES_FILE,
      `has no code ${report.code}.`,
      'The error may come from a newer version, or another library.',
    );
  }
  return fillMessage(format, [...report.args, ...extra]).join('');
}
