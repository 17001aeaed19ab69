import { UserError } from '../../base/errors';

/** Under `--json`, standard output is JSON even when the command could not do its work. The error is then passed on. */
export function printJsonFailure(error: unknown): never {
  if (error instanceof UserError) {
    const { where, problem, remedy } = error;
    console.log(JSON.stringify({ ok: false, error: { where, problem, remedy } }, null, 2));
  }
  throw error;
}
