import type { Command } from './commands/command';
import { ownVersion } from '../base/installation';

/** Each has a file of its name in commands/. */
const SUMMARIES: Record<string, string> = {
  build: 'Build the library once',
  watch: 'Build again on each change',
  create: 'Start a new library from a template',
  test: 'Run the tests with Jest',
  lint: 'Lint with ESLint and Prettier',
  check: 'Prove that the packed package works',
  size: 'Measure what each file and export costs',
  migrate: 'Move a tsdx, dts-cli, tszip, microbundle or bundlib project to tsx-pack',
  decode: 'Turn a production error code back into its message',
};

const isHelp = (arg: string): boolean => arg === '--help' || arg === '-h';
const isVersion = (arg: string): boolean => arg === '--version' || arg === '-v';

async function dispatch([name = '--help', ...args]: string[]): Promise<number> {
  if (name === 'help') return dispatch([...args.slice(0, 1), '--help']);
  if (isVersion(name)) {
    console.log(ownVersion());
    return 0;
  }
  if (isHelp(name)) {
    (await import('./help')).printHelp(SUMMARIES);
    return 0;
  }
  if (!Object.hasOwn(SUMMARIES, name)) {
    const [{ UserError }, { nearest }] = await Promise.all([import('../base/errors'), import('../base/nearest')]);
    const guess = name.startsWith('-') ? `build ${name}` : nearest(name, Object.keys(SUMMARIES));
    throw new UserError(name, 'there is no such command.', `Did you mean tsx-pack ${guess}? --help lists them all.`);
  }
  const { command } = (await import(`./commands/${name}`)) as { command: Command };
  const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (own.some(isHelp)) {
    (await import('./help')).printHelp(SUMMARIES, { name, command });
    return 0;
  }
  if (!command.forwardsUnknown && own.some(isVersion)) return dispatch(['--version']);
  const { keepCompiledCode } = await import('../base/compile-cache');
  keepCompiledCode();
  const { parseFlags } = await import('../stages/project/options/flags');
  return command.run(parseFlags(args, command));
}

export async function main(args: string[]): Promise<void> {
  try {
    process.exitCode = await dispatch(args);
  } catch (error) {
    const { formatError } = await import('../base/format-error');
    console.error(formatError(error, process.cwd()));
    process.exitCode = 1;
  }
}
