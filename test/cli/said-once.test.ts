import { project } from '../support/project';

test('a missing stylesheet gets one warning, and check follows a script that has a with statement', async () => {
  const lib = project({
    'package.json': {
      style: 'dist/a.css',
      files: ['dist', 'lib/old.js'],
      exports: { '.': './dist/index.js', './old': './lib/old.js' },
    },
    'src/index.js': 'export const a = 1;',
    'lib/old.js': `with (Math) exports.later = () => require('./unpacked.js') * PI;`,
    'lib/unpacked.js': '',
  });
  expect((await lib.build()).stderr.match(/^warning .*/gm)).toEqual([
    expect.stringContaining('style names dist/a.css'),
  ]);
  const { output } = await lib.run(['check', '--no-build']);
  expect(output).toContain('missing-file:lib/unpacked.js');
  expect(output).not.toContain('panicked');
});
