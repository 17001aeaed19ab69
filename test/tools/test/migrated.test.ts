import { project } from '../../support/project';

const runTests = (lib, ...args) => lib.run(['test', '-i', `--cacheDirectory=${lib.path('../cache')}`, ...args]);

it('runs tests that were written for an older Jest, and still fails the wrong ones', async () => {
  const snapshots = `// Jest Snapshot v1, https://goo.gl/fbAQLP

exports[\`old objects 1\`] = \`
Object {
  "list": Array [],
}
\`;

exports[\`old strings 1\`] = \`"a \\\\"b\\\\""\`;

exports[\`wrong snapshot 1\`] = \`Array []\`;
`;
  const lib = project({
    'package.json': {
      scripts: { build: 'tsx-pack build --define LIMIT=5 --skipRewrites __DEV__ --alias "a=$TARGET"' },
      jest: { setupFilesAfterEnv: ['./setup.js'] },
    },
    'setup.js': 'globalThis.ready = true;',
    '__snapshots__/a.test.js.snap': snapshots,
    'a.test.js': `
      it('old objects', () => expect({ list: [] }).toMatchSnapshot());
      it('old strings', () => expect('a "b"').toMatchSnapshot());
      it('old inline', () => expect([{}]).toMatchInlineSnapshot(\`
        Array [
          Object {},
        ]
      \`));
      it('new inline', () => expect({}).toMatchInlineSnapshot('{}'));
      it('aliases', async () => {
        const f = jest.fn((n) => n + 1);
        expect(f).not.toBeCalled();
        f(1);
        expect(f).toBeCalledTimes(1);
        expect(f).lastCalledWith(1);
        expect(f).nthReturnedWith(1, 2);
        expect(() => JSON.parse('')).toThrowError(SyntaxError);
        await expect(Promise.reject(new Error('no'))).rejects.toThrowError('no');
      });
      it('build flags', () => expect([LIMIT, typeof __DEV__, ready]).toEqual([5, 'undefined', true]));
      it('wrong snapshot', () => expect({}).toMatchSnapshot());
      it('wrong escape', () => expect('"').toMatchInlineSnapshot(${JSON.stringify('"\\""')}));
      it('wrong call', () => expect(jest.fn()).toBeCalled());
      it('wrong error', () => expect(Promise.reject(new Error('no'))).rejects.toThrowError('yes'));`,
  });
  const { output, stdout } = await runTests(lib, '--ci', '--notify', '--json');
  const { testResults, snapshot } = JSON.parse(stdout);
  const failed = testResults[0].assertionResults.filter(({ status }) => status === 'failed');
  expect(failed.map(({ title }) => title)).toEqual(['wrong snapshot', 'wrong escape', 'wrong call', 'wrong error']);
  expect(snapshot).toMatchObject({ matched: 4, unmatched: 2, unchecked: 0 });
  expect(output).toContain('--notify: left out, because node-notifier is not installed.');
  expect(output).toContain('--alias "a=$TARGET"');
  expect(lib.read('__snapshots__/a.test.js.snap')).toBe(snapshots);
});

/** A transform that is meant for the project's own files. */
const transform = `exports.process = (code, file) => {
  if (/node_modules|dist/.test(file)) throw new Error('transformed ' + file);
  return { code: code.replace('MARK', '"theirs"') };
};`;

it("keeps a workspace's ts-jest, and gives it no package", async () => {
  const lib = project({
    '../package.json': { workspaces: ['lib'], devDependencies: { 'ts-jest': '^29' } },
    '../node_modules/ts-jest/package.json': { version: '29.4.0' },
    '../node_modules/ts-jest/index.js': transform,
    'package.json': { jest: { transform: { '\\.js$': 'ts-jest' } } },
    'node_modules/dep/index.js': 'export const n = 1;',
    'a.test.js': `it('a', () => expect([MARK, require('dep').n]).toEqual(['theirs', 1]));`,
  });
  expect((await runTests(lib)).output).toContain('Tests:       1 passed, 1 total');
});

it('brings no failure of its own to --dist, whatever transforms the config has', async () => {
  const lib = project({
    'package.json': {
      jest: {
        transform: { '\\.js$': './transform.js' },
        transformIgnorePatterns: ['/node_modules/', '<rootDir>/dist/'],
        globals: { __DEV__: true },
      },
    },
    'transform.js': transform,
    'src/index.js': 'export const isDev = __DEV__;',
    'a.test.js': `it('a', () => {
      expect([MARK, require('./src').isDev, typeof require('react').act]).toEqual(['theirs', __DEV__, 'function']);
    });`,
  }).link('react');
  const { output, code } = await runTests(lib, '--dist');
  expect(output).toMatch(/PASS {2}development CJS .*\nPASS {2}production CJS .*\nPASS {2}ESM .* 1 passed\n$/);
  expect(code).toBe(0);
});
