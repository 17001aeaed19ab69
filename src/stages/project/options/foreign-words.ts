// What people type from habit with other tools, and what to do here.

/** Writes an option as the user does: `--name` or `"name"`. */
type Spell = (option: string) => string;

const use =
  (option: string, rest = '') =>
  (spell: Spell): string =>
    `Use ${spell(option)}${rest}.`;
const always = (what: string) => (): string => `${what} Leave it out.`;
const bothEnvironments = always('One build serves both development and production.');

export const CHECK_WHILE_WATCHING = 'To check after each build, use --onSuccess "tsx-pack check --no-build".';

/** By the word in lower case, without dashes. */
const OPTIONS: Record<string, (spell: Spell) => string> = {
  dts: (spell) => `Declarations are written by default. Our option is ${spell('types')}.`,
  declaration: (spell) => `Declarations are written by default. Our option is ${spell('types')}.`,
  generatetypes: use('types'),
  platform: use('target', ', which takes browser or node'),
  globalname: use('name'),
  noexternal: use('inline'),
  unbundle: use('preserveModules'),
  bundle: use('preserveModules', ' for one file a module, or leave it out to bundle'),
  outfile: () => 'Name the file in "main" or "exports" in package.json.',
  env: use('define', ', with a name such as process.env.API'),
  injectstyle: use('css', ' with the value inline'),
  publicdir: use('assets'),
  copy: use('assets'),
  cjsinterop: use('exportEquals'),
  keepnames: use('keepFunctionNames'),
  shims: use('target', ' with the value node, which supplies __dirname and import.meta.url'),
  watch: always('tsx-pack watch builds again on each change.'),
  dryrun: () => 'To list the outputs and write nothing, run tsx-pack build --dry-run.',
  check: () => CHECK_WHILE_WATCHING,
  d: use('outDir'),
  quiet: use('silent'),
  loglevel: use('silent', ' to print errors only'),
  loader: always('Stylesheets, images and fonts can be imported as they are, and any file as text with ?raw.'),
  metafile: () => 'tsx-pack size --html shows what the outputs hold.',
  ...Object.fromEntries(
    ['cjs', 'esm', 'umd', 'iife'].map((format) => [format, use('format', ` with the value ${format}`)]),
  ),
  ...Object.fromEntries(['mode', 'dev', 'prod', 'development', 'production'].map((word) => [word, bothEnvironments])),
  splitting: always('Entries always share their common code through chunks.'),
  treeshake: always('Unused code is always left out.'),
};

const COMMANDS: Record<string, string> = {
  dev: 'watch',
  start: 'watch',
  serve: 'watch',
  init: 'create',
  new: 'create',
  bundle: 'build',
  compile: 'build',
  validate: 'check',
  analyze: 'size',
  format: 'lint --fix',
  fmt: 'lint --fix',
  typecheck: 'build',
  version: '--version',
};

const FORMATS: Record<string, string> = { commonjs: 'cjs', module: 'esm', esnext: 'esm', systemjs: 'system' };

export function foreignOption(word: string, spell: Spell): string | undefined {
  // esbuild and tsup write a key after the flag, as in --env.API or --loader:.png.
  const key = word.replace(/[.:].*|-/g, '').toLowerCase();
  const known = [key, key.replace(/^no/, '')].find((one) => Object.hasOwn(OPTIONS, one));
  return known === undefined ? undefined : OPTIONS[known]?.(spell);
}

/** The remedy for a value that an option takes in other tools. `label` is the option as the user wrote it. */
export function foreignValue(label: string, value: unknown): string | undefined {
  const word = String(value).toLowerCase();
  if (/(^|\W)format(\[\d+\])?$/.test(label) && Object.hasOwn(FORMATS, word)) return `Did you mean ${FORMATS[word]}?`;
  const levels = [value].flat().join(',');
  const isLevel = (one: string): boolean =>
    /^(es(\d+|next)|(chrome|edge|firefox|ie|ios|node|opera|safari)\d[\d.]*)$/i.test(one);
  if (!/(^|\W)target$/.test(label) || !levels.split(',').every(isLevel)) return undefined;
  const set = (option: string, to: string): string =>
    label.startsWith('--') ? `--${option} ${to}` : `"${option}": "${to}"`;
  const forNode = /^node[\d.]+$/i.test(levels) ? `, with ${set('target', 'node')}` : '';
  return `To choose the syntax, use ${set('syntax', levels)}${forNode}.`;
}

export function foreignCommand(word: string): string | undefined {
  return Object.hasOwn(COMMANDS, word) ? COMMANDS[word] : undefined;
}
