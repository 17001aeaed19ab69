import { addressWarning, decoderUrl } from '../../../dist/features/assertions/extract-errors/url';
import { project } from '../../support/project';

test.each([
  ['https://github.com/owner/m'],
  ['https://www.github.com/owner/m/tree/next/packages/m?tab=readme-ov-file'],
  ['https://gitlab.com/group/sub/m'],
  ['https://bitbucket.org/owner/m/src/master/'],
  ['https://www.npmjs.com/package/m'],
  ['https://git.sr.ht/~owner/m'],
  ['https://code.example.com/owner/m#readme'],
  ['https://code.example.com/owner/m/-/blob/main/README.md'],
  ['https://code.example.com/owner/m', 'git@code.example.com:owner/m.git'],
  ['https://code.example.com/owner/m', { url: 'git+ssh://git@code.example.com:2222/owner/m.git' }],
])('codes do not link to the homepage %s, and the build says so', (...[homepage, repository]) => {
  const given = { options: { extractErrors: true }, pkg: { homepage, repository } };
  expect([decoderUrl(given), addressWarning(given).problem]).toEqual(['', expect.stringContaining(homepage)]);
});

test.each(['https://owner.github.io/m', 'https://owner.gitlab.io/m', 'https://notgithub.com/tree'])(
  'codes link to the site %s',
  (homepage) => {
    const given = { options: { extractErrors: true }, pkg: { homepage, repository: 'https://github.com/owner/m' } };
    expect([decoderUrl(given), addressWarning(given)]).toEqual([`${homepage}/errors/?code=`, undefined]);
  },
);

test("an address that is given gets a warning only where it is the decoder's file in a repository", () => {
  const warningFor = (extractErrors) => addressWarning({ options: { extractErrors }, pkg: {} });
  expect(warningFor('https://github.com/owner/m/blob/main/errors/index.html')).toBeDefined();
  expect(warningFor('https://github.com/owner/m/wiki/Codes')).toBeUndefined();
  expect(warningFor('https://example.com/errors/')).toBeUndefined();
});

test('with a repository as its homepage, an error holds its arguments and no link', async () => {
  const lib = project({
    'package.json': { homepage: 'https://github.com/owner/m#readme' },
    'src/index.js': `export function f(x) { invariant(x, 'Bad %s', x); }`,
  });
  const { stderr } = await lib.build('--extractErrors', '--format', 'cjs');
  expect(stderr.match(/--extractErrors=<address>/g)).toHaveLength(1);
  const thrown = `try { require('./dist').f(0); } catch (error) { return error.message; }`;
  expect(await lib.node(thrown, { env: { NODE_ENV: 'production' } })).toBe('Minified lib error #0; arguments: ["0"]');
});
