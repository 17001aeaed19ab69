import { project } from '../support/project';

test('where Node cannot require an ES module, that is named as the cause', async () => {
  const lib = project({ 'package.json': { main: 'index.js' }, 'index.js': '' });
  const { stderr, code } = await lib.run(['check'], { NODE_OPTIONS: '--no-experimental-require-module' });
  expect(stderr).toContain('needs a Node that can require ES modules');
  expect(stderr).not.toContain('fault in tsx-pack');
  expect(code).toBe(1);
});
