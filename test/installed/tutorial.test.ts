import fs from 'node:fs';
import { readPage, textOf } from '../support/markdown';
import { Fixture, project } from '../support/project';
import { mockRegistry } from '../support/registry';
import { PATIENCE, attempt, tarball } from './support';

jest.setTimeout(PATIENCE);

/** What the page has its reader do: each `$` line with what it prints, and each block after "… `a-file`:". */
async function stepsOf(page) {
  const { children } = await readPage(page);
  return children.flatMap((block, at) => {
    if (block.type !== 'code') return [];
    if (block.lang === 'console') {
      const commands = block.value.split(/^\$ /m).slice(1);
      return commands.map((one) => one.trimEnd().split('\n')).map(([command, ...prints]) => ({ command, prints }));
    }
    const [name, colon] = children[at - 1].children?.slice(-2) ?? [];
    return name?.type === 'inlineCode' && textOf(colon) === ':' ? { file: name.value, text: `${block.value}\n` } : [];
  });
}

/** Without sizes and times, and without the padding that depends on them. */
const plain = (line) =>
  line
    .replace(/\b[\d.]+ (k?B|m?s)\b/g, '#')
    .replace(/\s+/g, ' ')
    .trim();

/** Matches output that is exactly these lines, where `...` stands for any text. Blank lines do not count. */
function patternOf(lines) {
  const parts = lines.map(plain).filter(Boolean).join('\n').split('...');
  const escaped = parts.map((part) => part.trim().replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return new RegExp(`^${escaped.join('[^]*')}$`);
}

test('the tutorial works from the tarball, and prints what it says', async () => {
  let here = project();
  here.remove('package.json');
  const steps = await stepsOf('docs/tutorial.md');
  fs.copyFileSync(tarball(), here.path(/--package (\S+)/.exec(steps[0].command)[1]));

  // One stream keeps errors in their place among the other lines, as in a terminal.
  const shell = (command) => attempt(here.root, 'sh', '-c', `${command} 2>&1`);

  async function run(command) {
    if (!command.includes('publish')) return shell(command);
    expect(command).toContain('--dry-run');
    // The check looks for an earlier release, which this registry does not have.
    const registry = await mockRegistry();
    return shell(`${command} --registry ${registry.url}`).finally(registry.close);
  }

  for (const { file, text, command, prints } of steps) {
    if (file === 'package.json') here.write({ [file]: { ...JSON.parse(here.read(file)), ...JSON.parse(text) } });
    else if (file) here.write({ [file]: text });
    else if (command.startsWith('cd ')) here = new Fixture(here.path(command.slice(3)));
    else {
      const { code, output } = await run(command);
      const printed = output.split('\n').map(plain).filter(Boolean).join('\n');
      expect({ command, code, printed }).toEqual({
        command,
        code: prints.some((line) => /^(FAIL|error) /.test(line)) ? 1 : 0,
        printed: expect.stringMatching(patternOf(prints.length > 0 ? prints : ['...'])),
      });
      // A build's warning would puzzle the reader.
      if (command === 'npm run build') expect(printed).not.toMatch(/^warning /m);
    }
  }
  expect(JSON.parse(here.read('package.json'))).toMatchObject({ version: '0.2.0', exports: { './tag': {} } });
});
