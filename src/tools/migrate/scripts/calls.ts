import path from 'node:path';
import type { Action, Script, Tool } from '../old/types';
import { readShell, type Splice, type Word } from '../../../base/shell';

/** One use of an old tool in a script. */
export interface Call {
  tool: Tool;
  action: Action;
  /** Puts tsx-pack and its subcommand in the place of the tool and its own. */
  renames: Splice[];
  /** The tool and its subcommand end here. */
  headEnd: number;
  args: Word[];
  /** The folder that it runs in. Undefined after a `cd` that only a shell can follow. */
  folder?: string;
  variables: Script['variables'];
}

export interface Surroundings {
  tools: readonly Tool[];
  folder?: string;
  /** The package's own scripts. `yarn dts` runs the script of that name, if there is one. */
  scriptNames: readonly string[];
  /** Those that the command around this text has set. */
  variables?: Script['variables'];
}

const KEYWORDS = /^(if|then|elif|else|do|while|until|!|\{|time|exec|command)$/;
const WRAPPERS = /^(cross-env|env|npx|bunx|node|nice)$/;
const MANAGERS = /^(yarn|pnpm|bun|npm)$/;
/** Flags that run the command elsewhere, or from a package that is not the project's. */
const REDIRECTING = /^(-[pcCrwF]|--(package|call|cwd|dir|prefix|filter|recursive|workspaces?))(=|$)/;
/** Programs whose quoted arguments are commands. */
const RUNNERS =
  /^(concurrently|conc|nodemon|chokidar|cross-env-shell|sh|bash|zsh|watch|start-server-and-test|start-test)$/;
const HOOK_FLAGS = /^--on(First)?(Success|Failure)$/;

/** The place of the program among a command's words, past whatever only starts it. */
function programIndex(words: readonly Word[], scriptNames: readonly string[]): number | undefined {
  const valueAt = (index: number): string => words[index]?.value ?? '';
  let at = 0;
  const passFlags = (starter: string): boolean => {
    for (; valueAt(at).startsWith('-'); at++) {
      if (starter === 'node' && /^(-r|--require|--import)$/.test(valueAt(at))) at++;
      else if (REDIRECTING.test(valueAt(at))) return false;
    }
    return true;
  };
  while (at < words.length) {
    const word = valueAt(at++);
    if (/^[A-Za-z_]\w*=/.test(word) || KEYWORDS.test(word)) continue;
    if (/^(dotenv|dotenvx)$/.test(word)) {
      const dashes = words.findIndex(({ value }) => value === '--');
      at = Math.max(at, dashes + 1);
    } else if (WRAPPERS.test(word)) {
      if (!passFlags(word)) return undefined;
    } else if (MANAGERS.test(word)) {
      if (!passFlags(word)) return undefined;
      const runsBinary = /^(exec|x)$/.test(valueAt(at));
      if (runsBinary || valueAt(at) === 'run') at++;
      if (!passFlags(word) || (!runsBinary && (word === 'npm' || scriptNames.includes(valueAt(at))))) return undefined;
    } else return at - 1;
  }
  return undefined;
}

/** How tsx-pack is written in the place of a word that names the tool. */
function replacementFor({ command, packages }: Tool, { value }: Word): string | undefined {
  const name = value.replace(/(?<=.)@[^/]*$/, '');
  if (name === command || packages.includes(name)) return 'tsx-pack';
  const [, modules, inside = ''] = /^([\w./\\-]*node_modules[/\\])(.*)$/.exec(value) ?? [];
  if (modules === undefined) return undefined;
  if (/^\.bin[/\\]/.test(inside) && inside.slice(5) === command) return `${modules}${inside.slice(0, 5)}tsx-pack`;
  const isMain =
    packages.some((one) => inside.startsWith(`${one}/`)) && /\/(dist\/(index|cli)|bin\/[^/]+)(\.js)?$/.test(inside);
  return isMain ? `${modules}tsx-pack/bin/tsx-pack.js` : undefined;
}

/** What the words of the form `NAME=value` set. */
function assignments(words: readonly Word[]): Script['variables'] {
  return Object.fromEntries(
    words.flatMap((word) => {
      const [, name, value = ''] = /^([A-Za-z_]\w*)=([^]*)/.exec(word.value) ?? [];
      return name ? [[name, { value, isDynamic: word.isDynamic }]] : [];
    }),
  );
}

function asCall(
  tool: Tool,
  [program, ...rest]: readonly Word[],
  place: Pick<Call, 'folder' | 'variables'>,
): Call | undefined {
  const name = program && replacementFor(tool, program);
  if (!program || name === undefined) return undefined;
  const [first] = rest;
  if (first && Object.hasOwn(tool.actions, first.value)) {
    const action = tool.actions[first.value] as Action;
    const renames = [
      { ...program, text: name },
      { ...first, text: action },
    ];
    return { tool, action, renames, headEnd: first.end, args: rest.slice(1), ...place };
  }
  if (!tool.buildsByDefault) return undefined;
  return {
    tool,
    action: 'build',
    renames: [{ ...program, text: `${name} build` }],
    headEnd: program.end,
    args: rest,
    ...place,
  };
}

/** The calls inside a quoted word, where its text is the command as typed. */
function callsInside({ raw, start }: Word, around: Surroundings): Call[] {
  const [, prefix = '', , inner] = /^((?:--[\w-]+=)?(["']))([^\\]*)\2$/.exec(raw) ?? [];
  return inner === undefined ? [] : findCalls(inner, around, start + prefix.length);
}

/** Each use of an old tool as a command, in shell text. */
export function findCalls(text: string, around: Surroundings, offset = 0): Call[] {
  const calls: Call[] = [];
  const outer: [folder: string | undefined, exported: Script['variables']][] = [];
  let { folder, variables: exported = {} } = around;
  for (const piece of readShell(text, offset)) {
    if (piece === '(') outer.push([folder, exported]);
    else if (piece === ')') [folder, exported] = outer.pop() ?? [folder, exported];
    if (typeof piece === 'string') continue;
    const words = piece.slice(programIndex(piece, around.scriptNames) ?? piece.length);
    const [program, ...args] = words;
    if (program?.value === 'cd') {
      const [to] = args;
      folder = folder && to && !to.isDynamic && !/^[-~]/.test(to.value) ? path.resolve(folder, to.value) : undefined;
      continue;
    }
    // `set` is how Windows says it.
    if (/^(export|set)$/i.test(program?.value ?? '')) exported = { ...exported, ...assignments(args) };
    const variables = { ...exported, ...assignments(piece.slice(0, piece.length - words.length)) };
    const call = around.tools.map((tool) => asCall(tool, words, { folder, variables })).find(Boolean);
    const isHook = (word: Word, at: number): boolean =>
      [word.value.split('=')[0], args[at - 1]?.value].some((flag) => HOOK_FLAGS.test(flag ?? ''));
    const commands = call ? args.filter(isHook) : RUNNERS.test(program?.value ?? '') ? args : [];
    const inside = { ...variables, ...(program?.value === 'cross-env-shell' && assignments(args)) };
    calls.push(
      ...(call ? [call] : []),
      ...commands.flatMap((word) => callsInside(word, { ...around, folder, variables: inside })),
    );
  }
  return calls;
}

/** Whether a text seems to run the tool, in whatever way. */
export function mentions(text: string, { command, packages, actions, buildsByDefault }: Tool): boolean {
  const names = [command, ...packages].join('|');
  const after = buildsByDefault
    ? String.raw`($|[\s"'\\);])`
    : String.raw`\s+(${Object.keys(actions).join('|')}|create|["$])`;
  return new RegExp(
    String.raw`(^|[\s"'(\`]|\.bin/)(?<!npm run )(${names})(@\S+)?${after}|node_modules/(${names})/`,
  ).test(text);
}
