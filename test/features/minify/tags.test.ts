import { everywhere, project } from '../../support/project';

test.each(['terser', 'oxc'])('an imported tag of a template gets no this under %s', async (minifier) => {
  const lib = project({
    'package.json': { dependencies: { tags: '*' } },
    'node_modules/tags/index.js': `exports.tag = function () { 'use strict'; return typeof this; };`,
    'src/index.js': `
      import { tag } from 'tags';
      export const run = (own = { tag }) => [tag\`a\`, (0, own.tag)\`b\`, (true && own.tag)\`c\`, own.tag\`d\`];`,
  });
  await lib.build('--minifier', minifier);
  expect(await lib.inEachBuild('lib.run()')).toEqual(everywhere(['undefined', 'undefined', 'undefined', 'object']));
});
