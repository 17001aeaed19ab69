import path from 'node:path';
import { isFile } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import { readShell } from '../../base/shell';
import { findInstalled, readManifest } from '../../stages/project/package-json';
import { isRelative } from '../../stages/project/resolve';
import { declaredNames } from '../consumer/consumer';
import { binsOf, cleanPath } from '../consumer/manifest';
import { withExtension } from '../consumer/subpaths';
import { scan } from '../shared/scan';
import { missingFile } from './absences';
import type { Examination } from './examination';
import type { Finding } from './types';

const RUN_ON_INSTALL = ['preinstall', 'install', 'postinstall'];
const INLINE = /^(-[epc]|--eval|--print)$/;
const RUNS_FILE = /^(node|sh|bash|python3?|tsx|ts-node)$/;

/** The commands that run as a consumer installs, each with its script's name. Those that may fail are left out. */
function commandsOf(scripts: Record<string, unknown>): [script: string, words: string[]][] {
  const names = new Set(RUN_ON_INSTALL);
  const commands: [string, string[]][] = [];
  for (const name of names) {
    const text = scripts[name];
    if (typeof text !== 'string' || /\|\||\bif\b|\bcd\b/.test(text)) continue;
    for (const piece of readShell(text)) {
      if (typeof piece === 'string' || piece.some(({ isDynamic }) => isDynamic)) continue;
      const all = piece.map(({ value }) => value);
      const words = all.slice(
        Math.max(
          0,
          all.findIndex((word) => !/^\w+=/.test(word)),
        ),
      );
      const called = /^(npm|pnpm|yarn|bun)$/.test(words[0] ?? '')
        ? words.slice(1).find((word) => Object.hasOwn(scripts, word))
        : undefined;
      if (called) names.add(called);
      else commands.push([name, words]);
    }
  }
  return commands;
}

/** The devDependency that provides a command, if no package that consumers get does. */
export function onlyInDevelopment({ packed: { manifest }, project }: Examination, command: string): string | undefined {
  const provides = (name: string): boolean => {
    const folder = findInstalled(project.root, name);
    return folder ? binsOf(readManifest(folder)).some(([one]) => one === command) : name === command;
  };
  // npm brings its own node-gyp.
  if (command === 'node-gyp' || declaredNames(manifest).some(provides)) return undefined;
  return Object.keys(manifest.devDependencies ?? {}).find(provides);
}

/** What the install scripts need and consumers lack, and the packed files that they run. No script is run. */
export function checkInstallScripts(examination: Examination): { findings: Finding[]; files: string[] } {
  const { manifest, files, folder } = examination.packed;
  const scripts = isRecord(manifest.scripts) ? manifest.scripts : {};
  const result: { findings: Finding[]; files: string[] } = { findings: [], files: [] };
  // pinst renames the scripts while the package is packed.
  if (/\bpinst\b/.test(`${scripts.prepack} ${scripts.prepublishOnly}`)) return result;
  for (const [script, [command = '', ...args]] of commandsOf(scripts)) {
    const isInline = args.some((arg) => INLINE.test(arg));
    const argument =
      RUNS_FILE.test(command) && !isInline
        ? args.find((arg, at) => !arg.startsWith('-') && !/^(-r|--require|--import|--loader)$/.test(args[at - 1] ?? ''))
        : undefined;
    const run = /^[^/].*\//.test(command) && !command.includes('node_modules/') ? command : argument;
    const inline = command === 'node' && isInline ? args[args.findIndex((arg) => INLINE.test(arg)) + 1] : undefined;
    const loaded = (scan(inline ?? '')?.imports ?? []).filter((one) => !one.guarded && isRelative(one.specifier));
    for (const named of [run, ...loaded.map(({ specifier }) => specifier)]) {
      if (named === undefined || named.includes('node_modules/')) continue;
      const file = withExtension(cleanPath(named), (one) => isFile(path.join(folder, one))) ?? cleanPath(named);
      if (files.has(file)) result.files.push(file);
      else
        result.findings.push(
          missingFile(examination, file, 'package.json', `scripts.${script}, which runs on every install, runs`),
        );
    }
    const name = onlyInDevelopment(examination, command);
    if (!name) continue;
    result.findings.push({
      kind: 'undeclared-dependency',
      subject: name,
      severity: 'error',
      where: 'package.json',
      problem: `scripts.${script} runs ${command} on every install, but ${name} is among the devDependencies only.`,
      remedy: `If that is for your checkout alone, run it from "prepare". Otherwise move ${name} to "dependencies".`,
    });
  }
  return result;
}
