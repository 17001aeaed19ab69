import type { Command } from './command';
import { UserError } from '../../base/errors';
import { text } from '../../stages/project/options/specs/spec';

/** The arguments come from a stranger's bug report, and must not steer the terminal. */
function printable(message: string): string {
  return message.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export const command: Command<{ cwd?: string }> = {
  usage: '[url-or-code] [args...]',
  flags: { cwd: text("The library's folder") },
  examples: [
    "decode 'https://example.com/errors/?code=3&args[]=left'",
    'decode 3 left',
    `decode 'Minified my-lib error #3; arguments: ["left"]'`,
  ],
  async run({ flags, positionals: [error, ...args] }) {
    if (error === undefined) {
      throw new UserError('decode', 'needs an error to decode.', 'Write tsx-pack decode <url or code> [args...].');
    }
    const [{ projectRoot }, { decodeError }] = await Promise.all([
      import('../../stages/project'),
      import('../../features/assertions/decoder'),
    ]);
    const message = decodeError(projectRoot(flags.cwd), error, args);
    process.stdout.write(`${process.stdout.isTTY ? printable(message) : message}\n`);
    return 0;
  },
};
