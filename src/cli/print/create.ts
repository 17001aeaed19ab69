import type { Warning } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { colorsFor } from '../../base/colors';
import { formatWarning } from '../../base/format-error';
import type { OwnDependency } from '../../tools/packages/own-dependency';
import { runPrefix } from '../../tools/packages/package-manager';
import type { Choices } from '../../tools/create/types';

export function printStep(step: string): void {
  console.log(step);
}

export function printWarning(warning: Warning): void {
  console.error(formatWarning(warning));
}

/** A folder as it can be pasted after `cd`. */
function quote(folder: string): string {
  const plain = folder.startsWith('-') ? `./${folder}` : folder;
  if (/^[\w@./:-]+$/.test(plain)) return plain;
  return process.platform === 'win32' ? `"${plain}"` : `'${plain.replaceAll("'", `'\\''`)}'`;
}

export function printNextSteps(choices: Choices, { tarball }: OwnDependency, cwd: string): void {
  const { name, root, template, manager, install } = choices;
  const colors = colorsFor(process.stdout);
  const run = runPrefix(manager);
  const first = [root !== cwd && `cd ${quote(relativeTo(cwd, root))}`, !install && `${manager.name} install`];
  const scripts = Object.entries({
    start: 'build on each change',
    playground: template !== 'basic' && 'try the components in a browser',
    storybook: template === 'react-with-storybook' && 'browse the stories',
    test: 'run the tests',
    build: 'build for release',
  }).filter(([, purpose]) => purpose);
  const width = Math.max(...scripts.map(([script]) => script.length));
  const commands = [
    ...first.filter((line) => line !== false).map((line) => `  ${colors.cyan(line)}`),
    ...scripts.map(
      ([script, purpose]) => `  ${colors.cyan(`${run} ${script.padEnd(width)}`)}  ${colors.dim(`# ${purpose}`)}`,
    ),
  ];
  const note = tarball && `tsx-pack itself is in ${tarball}. Commit it, so that others and CI can install.`;
  const paragraphs = [`${colors.green('Created')} ${colors.bold(name)}. Next:`, commands.join('\n'), note];
  console.log(`\n${paragraphs.filter(Boolean).join('\n\n')}`);
}
