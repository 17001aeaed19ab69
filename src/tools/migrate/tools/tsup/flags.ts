import { isRecord } from '../../../../base/read-text';
import { MAYBE, POSITIONAL, SWITCH, VALUE, typed, type Grammar } from '../../old/arguments';
import type { Translation } from '../../old/types';
import type { Values } from './types';

const SWITCHES = `clean shims splitting silent metafile bundle unbundle keep-names legacy-output dts-resolve dts-only
  minify-whitespace minify-identifiers minify-syntax replace-node-env cjs-interop inject-style publint attw unused report
  exports fail-on-warn`.split(/\s+/);
const LISTS = ['format', 'external', 'target', 'inject', 'pure', 'loader', 'deps.neverBundle'];

const camel = (name: string): string => name.replace(/-([a-z])/g, (_, next: string) => next.toUpperCase());

/** Any other flag takes the word that follows it, if there is one. */
export const GRAMMAR: Grammar = {
  ...Object.fromEntries(SWITCHES.map((name) => [name, { ...SWITCH, aliases: [camel(name)] }])),
  'out-dir': { ...VALUE, aliases: ['d', 'outDir'] },
  format: { ...VALUE, aliases: ['f'] },
  config: { ...VALUE, aliases: ['c'] },
  'log-level': { ...VALUE, aliases: ['l', 'logLevel'] },
  watch: { ...MAYBE, aliases: ['w'] },
  workspace: { ...MAYBE, aliases: ['W'] },
  filter: { ...VALUE, aliases: ['F'] },
  tsconfig: VALUE,
};

/** Takes the flags off the command line, and gives them as the options that they set. */
export function takeFlags({ args, where, note }: Translation): Values {
  const flags: Values = {};
  for (const argument of args.all) {
    const { name, spelling, value, words } = argument;
    argument.replacement = name === 'watch' && value !== false ? ['--watch'] : [];
    if (words.some(({ raw, isDynamic }) => isDynamic && /[$`%]/.test(raw))) {
      const problem = `dropped ${typed(argument)}, since only a shell knows what it stands for.`;
      note({ where, problem, remedy: 'Give it again in our words. tsx-pack build --help lists the flags.' });
      continue;
    }
    const [head = '', ...rest] = (name === POSITIONAL ? 'entry' : (name ?? spelling.replace(/^--?(no-)?/, ''))).split(
      '.',
    );
    const key = camel(head);
    const inner = key === 'deps' ? camel(rest.join('.')) : rest.join('.');
    const holder = inner ? ((flags[key] = isRecord(flags[key]) ? flags[key] : {}) as Values) : flags;
    const earlier = holder[inner || key] ?? [];
    if (LISTS.includes(inner ? `${key}.${inner}` : key))
      holder[inner || key] = [earlier, String(value).split(',')].flat();
    else if (key === 'entry' && !inner) flags.entry = [earlier, value].flat();
    else holder[inner || key] = !inner && /^(true|false)$/.test(String(value)) ? String(value) === 'true' : value;
  }
  if (flags.dtsOnly || flags.dtsResolve) flags.dts = { only: flags.dtsOnly, resolve: flags.dtsResolve };
  return flags;
}
