import path from 'node:path';
import { globSync } from 'tinyglobby';
import { isJavaScript, isTypeScript } from '../../../base/file-kinds';
import { isFile, isWithin, relativeTo } from '../../../base/paths';
import { isRecord, readText } from '../../../base/read-text';
import { readShell } from '../../../base/shell';
import type { PackageJson } from '../../../stages/project/types';
import type { Tool } from '../old/types';
import { findCalls, mentions, type Call } from './calls';

const USUAL_PLACES = [
  '.github/{workflows,actions}/**/*.{yml,yaml}',
  '{.travis,.gitlab-ci,.circleci/config,azure-pipelines,lefthook}.yml',
  '{Makefile,Dockerfile,netlify.toml,project.json,.vscode/tasks.json}',
  '*.sh',
  '{scripts,script,tools,tasks}/**/*.{sh,js,cjs,mjs,ts,cts,mts}',
  '{build,gulpfile,Gruntfile,package-scripts}.{js,cjs,mjs,ts}',
];

/** A line that runs an old tool, in a file that only its author can rewrite safely. */
export interface OtherUse {
  where: string;
  tool: Tool;
  /** The command, where the line spells it out. */
  call?: Call;
  /** Whether a script of package.json names the file. */
  isRun: boolean;
}

const IMPORT = /\b(?:from\s*|require(?:\.resolve)?\(|import\()["']([^"']+)["']/;

const isCode = (file: string): boolean => isJavaScript(file) || isTypeScript(file);

/** The programs of the user's own that package.json's scripts start. They may lie in a workspace's root. */
export function programsOf(top: string, folder: string, { scripts }: PackageJson): string[] {
  const words = Object.values(isRecord(scripts) ? scripts : {}).flatMap((text) => readShell(String(text)).flat());
  const files = words.flatMap((word) => {
    const base = typeof word === 'string' ? undefined : path.resolve(folder, word.value);
    return (base && [base, `${base}.js`].find(isFile)) || [];
  });
  const isProgram = (file: string): boolean =>
    (isCode(file) || file.endsWith('.sh')) && !/(^|\/)(src|dist|node_modules)\/|\.config\./.test(relativeTo(top, file));
  return [...new Set(files)].filter((file) => isWithin(top, file) && isProgram(file));
}

/** The strings from this line to the end of its statement, as one command: `spawn('tsdx', ['build'])` is `tsdx build`. */
function commandIn(lines: readonly string[], { packages }: Tool): string | undefined {
  const strings = (code: string): string[] =>
    [...code.matchAll(/(["'`])((?:\\.|(?!\1).)*)\1/g)].map((one) => one[2] ?? '');
  const [line = ''] = lines;
  if (/^\s*(\/\/|\/?\*)|\bconsole\.\w+\(|\bError\(/.test(line) || strings(line).length === 0) return undefined;
  const loaded = IMPORT.exec(line)?.[1];
  const own = packages.find((name) => `${loaded}/`.startsWith(`${name}/`));
  if (own) return `${own} "$@"`;
  const statement = lines.slice(0, /[[(,]\s*$/.test(line) ? lines.findIndex((one) => /[\])]/.test(one)) + 1 || 1 : 1);
  // What follows the list of arguments are the options of the process.
  const words = strings(
    statement
      .join(' ')
      .replace(IMPORT, '')
      .replace(/,\s*\{.*/, ''),
  ).join(' ');
  return /^\S+$/.test(words) && /\b(spawn|exec)\w*\(/.test(line) ? `${words} "$@"` : words;
}

/** The first use of each tool in each file. */
export function findOtherUses(top: string, folder: string, pkg: PackageJson, tools: readonly Tool[]): OtherUse[] {
  const programs = programsOf(top, folder, pkg);
  const usual = globSync(USUAL_PLACES, { cwd: folder, dot: true, ignore: ['**/node_modules/**'] });
  return [...new Set([...programs, ...usual.sort().map((name) => path.join(folder, name))])].flatMap((file) => {
    const lines = readText(file).split('\n');
    return tools.flatMap((tool) => {
      const commandAt = (at: number): string => {
        const line = lines[at] ?? '';
        if (![tool.command, ...tool.packages].some((name) => line.includes(name))) return '';
        if (isCode(file)) return commandIn(lines.slice(at), tool) ?? '';
        return /^\s*(#|(- )?name:)/.test(line) ? '' : line;
      };
      const at = lines.findIndex((_, index) => mentions(commandAt(index), tool));
      if (at < 0) return [];
      const [call] = findCalls(commandAt(at), { tools: [tool], folder, scriptNames: [] });
      return { where: `${relativeTo(folder, file)}:${at + 1}`, tool, call, isRun: programs.includes(file) };
    });
  });
}
