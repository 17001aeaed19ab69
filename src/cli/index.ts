import type { Sade } from 'sade';
import type { Command } from './commands/command';
import { ownVersion } from '../base/installation';

/** Each has a file of its name in commands/. */
const SUMMARIES: Record<string, string> = {
  build: 'Build the library once',
  watch: 'Build again on each change',
  create: 'Start a new library from a template',
  test: "Run the tests with Jest, or with the project's Vitest",
  lint: 'Lint with ESLint and Prettier',
  check: 'Prove that the packed package works',
  size: 'Measure what each file and export costs',
  migrate: 'Move a tsdx, dts-cli, tszip, microbundle, bundlib, tsup or tsdown project to tsx-pack',
  decode: 'Turn a production error code back into its message',
};

const isHelp = (arg: string): boolean => arg === '--help' || arg === '-h';
const isVersion = (arg: string): boolean => arg === '--version' || arg === '-v';

const EXAMPLES = ['create my-lib', 'build', 'build --format cjs,esm,umd', 'watch', 'check'];

async function createProgram(): Promise<Sade> {
  return (await import('sade')).default('tsx-pack').describe('The zero-config CLI for TypeScript libraries.');
}

async function printOverview(): Promise<number> {
  const program = await createProgram();
  for (const example of EXAMPLES) program.example(example);
  for (const [name, summary] of Object.entries(SUMMARIES)) program.command(name, summary);
  program.help();
  return 0;
}

async function unknownCommand(name: string): Promise<Error> {
  const [{ UserError }, { didYouMean }, { foreignCommand }] = await Promise.all([
    import('../base/errors'),
    import('../base/nearest'),
    import('../stages/project/options/foreign-words'),
  ]);
  const meant = name.startsWith('-') ? `build ${name}` : foreignCommand(name);
  const guess = meant
    ? `Did you mean tsx-pack ${meant}?`
    : didYouMean(name, Object.keys(SUMMARIES), (one) => `tsx-pack ${one}`);
  return new UserError(name, 'there is no such command.', `${guess ? `${guess} ` : ''}--help lists the commands.`);
}

/** Only the command that is asked for is loaded and declared, so that each starts quickly. */
async function dispatch([name = '--help', ...args]: string[]): Promise<number> {
  if (name === 'help') return dispatch([...args.slice(0, 1), '--help']);
  if (isHelp(name)) return printOverview();
  if (isVersion(name)) {
    console.log(ownVersion());
    return 0;
  }
  if (!Object.hasOwn(SUMMARIES, name)) throw await unknownCommand(name);

  (await import('../base/compile-cache')).keepCompiledCode();
  const { command } = (await import(`./commands/${name}`)) as { command: Command };
  const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (own.some(isHelp)) {
    console.log((await import('./print/help')).commandHelp(name, SUMMARIES[name] ?? '', command));
    return 0;
  }
  if (!command.forwardsUnknown && own.some(isVersion)) return dispatch(['--version']);
  const { declareCommand } = await import('../stages/project/options/flags');
  return declareCommand(await createProgram(), name, command, (invocation) => command.run(invocation))(args);
}

/** Node takes a while to free its memory piece by piece. This ends it once nothing is left to do, and nobody else asks. */
function exitPromptly(): void {
  if (process.listenerCount('beforeExit') === 0) process.exit();
}

export async function main(args: string[]): Promise<void> {
  try {
    process.exitCode = await dispatch(args);
  } catch (error) {
    const { formatError } = await import('../base/format-error');
    console.error(formatError(error, process.cwd()));
    process.exitCode = 1;
  }
  // On Windows, Node can crash if it is made to exit while one of its own threads is at work.
  if (process.platform !== 'win32') process.once('beforeExit', exitPromptly);
}
