import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { nodesOf, readPage } from '../support/markdown';
import { REPO } from '../support/project';

test('the messages on the troubleshooting page are worded as in the sources', async () => {
  const sources = globSync('src/**/*.ts', { cwd: REPO }).map((file) => fs.readFileSync(path.join(REPO, file), 'utf8'));
  const quoted = nodesOf(await readPage('docs/troubleshooting.md'), 'strong')
    .flatMap((heading) => nodesOf(heading, 'inlineCode'))
    .map(({ value }) => value);
  const isInSources = (message) =>
    sources.some((text) => message.split('…').every((part) => text.includes(part.trim())));
  expect(quoted).not.toEqual([]);
  expect(quoted.filter((message) => !isInSources(message))).toEqual([]);
});
