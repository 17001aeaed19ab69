// What people type from habit with other tools, and what to do here.

/** Writes an option as the user does: `--name` or `"name"`. */
type Spell = (option: string) => string;

const use =
  (option: string, rest = '') =>
  (spell: Spell): string =>
    `Use ${spell(option)}${rest}.`;
const always = (what: string) => (): string => `${what} Leave it out.`;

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
  keepnames: use('keepClassNames'),
  shims: use('target', ' with the value node, which supplies __dirname and import.meta.url'),
  splitting: always('Entries always share their common code through chunks.'),
  treeshake: always('Unused code is always left out.'),
};

const COMMANDS: Record<string, string> = {
  dev: 'watch',
  start: 'watch',
  init: 'create',
  new: 'create',
  bundle: 'build',
  compile: 'build',
  validate: 'check',
  analyze: 'size',
  format: 'lint --fix',
};

export function foreignOption(word: string, spell: Spell): string | undefined {
  const key = word.replaceAll('-', '').toLowerCase();
  const known = [key, key.replace(/^no/, '')].find((one) => Object.hasOwn(OPTIONS, one));
  return known === undefined ? undefined : OPTIONS[known]?.(spell);
}

/** The remedy for a value that an option takes in other tools. */
export function foreignValue(option: string, value: unknown): string | undefined {
  if (option !== 'target') return undefined;
  const [first] = [value].flat();
  if (/^es(\d+|next)$/i.test(String(first)))
    return `For a syntax level, set "target": "${String(first)}" in the tsconfig.`;
  const node = /^node(\d+)/.exec(String(first))?.[1];
  return node && `Give it node, and set "engines": { "node": ">=${node}" } in package.json.`;
}

export function foreignCommand(word: string): string | undefined {
  return Object.hasOwn(COMMANDS, word) ? COMMANDS[word] : undefined;
}
