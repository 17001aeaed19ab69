// The help of one command, laid out as sade's overview is. sade itself can neither group flags nor wrap a line.
import { inGroups, type Groups } from '../../stages/project/options/groups';
import type { Grammar } from '../../stages/project/options/flags';
import type { FlagKind, OptionSpec } from '../../stages/project/options/specs/spec';

/** What `--help` tells of a command, beside its flags. */
export interface Described extends Grammar {
  /** Sentences to print after the summary. */
  about?: string;
  /** The headings under which the flags are listed. */
  groups?: Groups;
  /** Command lines, without `tsx-pack`. */
  examples: readonly string[];
}

const INDENT = '    ';
const WIDEST = 120;

const VALUES: Record<FlagKind, string> = {
  toggle: '',
  text: ' <value>',
  number: ' <number>',
  list: ' <a,b>',
  repeat: ' <value>',
  pairs: ' <a=b>',
  optional: ' [value]',
};

/** `--[no-]clean` for an option that is on unless it is turned off. */
function labelOf(name: string, { short, flag = 'toggle', default: value, unset }: OptionSpec): string {
  const mayBeOn = value === true || (flag === 'toggle' && unset !== undefined);
  return `${short ? `-${short}, ` : ''}--${mayBeOn ? '[no-]' : ''}${name}${VALUES[flag]}`;
}

function textOf({ help, aliases = [], default: value, unset }: OptionSpec): string {
  const shown = value === true ? 'on' : value || unset;
  const also = aliases.length > 0 && `Also --${aliases.join(', --')}`;
  return `${[help, shown && shown !== 'none' && `Default: ${shown}`, also].filter(Boolean).join('. ')}.`;
}

function wrap(text: string, width: number): string[] {
  return (text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, 'g')) ?? []).map((line) => line.trimEnd());
}

export function commandHelp(
  name: string,
  summary: string,
  { usage, flags, about, groups = {}, examples }: Described,
): string {
  const width = Math.min(process.stdout.columns || WIDEST, WIDEST) - INDENT.length;
  const typed = Object.entries(flags).filter(([, spec]) => spec.flag);
  const column = Math.max(...typed.map(([flag, spec]) => labelOf(flag, spec).length)) + 2;
  const rows = ([flag, spec]: [string, OptionSpec]): string[] =>
    wrap(textOf(spec), Math.max(width - column, 30)).map(
      (line, at) => (at === 0 ? labelOf(flag, spec) : '').padEnd(column) + line,
    );
  const sections: [string, string[]][] = [
    ['Description', [`${summary}.`, about ?? ''].flatMap((text) => wrap(text, width))],
    ['Usage', [`$ tsx-pack ${name} ${usage ? `${usage} ` : ''}[flags]`]],
    ...inGroups(Object.fromEntries(typed), groups).map(([heading, members]): [string, string[]] => [
      heading,
      members.flatMap(rows),
    ]),
    ['Examples', examples.map((example) => `$ tsx-pack ${example}`)],
  ];
  return sections
    .map(([heading, lines]) => `\n  ${heading}\n${lines.map((line) => `${INDENT}${line}\n`).join('')}`)
    .join('');
}
