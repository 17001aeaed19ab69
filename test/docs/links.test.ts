import fs from 'node:fs';
import path from 'node:path';
import { pack } from '../../dist/tools/consumer/pack';
import { nodesOf, readPage, textOf } from '../support/markdown';
import { REPO } from '../support/project';

const PAGES = [
  'README.md',
  ...fs
    .readdirSync(path.join(REPO, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The anchors that GitHub and npm give to a page's headings. */
function anchorsOf(tree) {
  const slugs = nodesOf(tree, 'heading').map((heading) =>
    textOf(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, at) => {
    const repeats = slugs.slice(0, at).filter((one) => one === slug).length;
    return repeats > 0 ? `${slug}-${repeats}` : slug;
  });
}

const trees = new Map();
let links;

beforeAll(async () => {
  for (const page of PAGES) trees.set(page, await readPage(page));
  links = PAGES.flatMap((page) =>
    nodesOf(trees.get(page), 'link', 'image', 'definition')
      .filter(({ url }) => !/^https?:/.test(url))
      .map(({ url }) => {
        const [target, anchor] = url.split('#');
        return { page, file: target ? path.posix.join(path.posix.dirname(page), target) : page, anchor };
      }),
  );
});

test('every page, and all that a link or a picture names, is in the tarball', async () => {
  const { files } = await pack(REPO, require('../../package.json'));
  expect(PAGES.filter((page) => !files.has(page))).toEqual([]);
  expect(links.filter(({ file }) => !files.has(file))).toEqual([]);
});

test('every anchor is a heading of its page', () => {
  const anchored = links.filter(({ anchor }) => anchor !== undefined);
  expect(anchored).not.toEqual([]);
  expect(anchored.filter(({ file, anchor }) => !anchorsOf(trees.get(file)).includes(anchor))).toEqual([]);
});

test('the index leads to every page', () => {
  const listed = links.filter(({ page }) => page === 'docs/README.md').map(({ file }) => file);
  expect(PAGES.filter((page) => !page.endsWith('README.md') && !listed.includes(page))).toEqual([]);
});
