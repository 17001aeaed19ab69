import { project } from '../../support/project';
import { saveAtOnce, start, stopWatchers } from '../../support/watching';

afterEach(stopWatchers);

const swap = (to) =>
  `module.exports = () => ({ visitor: { StringLiteral({ node }) { if (node.value === 'word') Object.assign(node, { value: '${to}', extra: undefined }); } } });`;

test('watch follows all that Sass, Less, PostCSS and Babel read or try, and redoes only what changed', async () => {
  const lib = project({
    'package.json': { module: 'dist/index.mjs' },
    'src/index.js': `import './a.scss'; import './b.less'; import './c.css'; export default 'word';`,
    'src/a.scss': '@use "../shared/theme";\na { color: theme.$tone }',
    'shared/theme/_index.scss': '$tone: red;',
    'src/b.less': 'b { top: image-width("dot.svg") }',
    'src/dot.svg': '<svg width="1" height="1"/>',
    'src/c.css': 'i { top: 0 }',
    'postcss.config.js': `
      const { appendFileSync } = require('node:fs');
      const Once = (root) => {
        appendFileSync('../compiled.log', require('node:path').basename(root.source.input.file) + ' ');
        root.walkDecls('top', (one) => void (one.prop = require('./side.js')));
      };
      module.exports = { plugins: [{ postcssPlugin: 'side', Once }] };`,
    'side.js': `module.exports = 'left';`,
    '.babelrc': { plugins: ['./swap.js'] },
    'swap.js': swap('one'),
  }).link('sass', 'less');
  const watcher = start(lib, ['watch']);
  await watcher.first();
  const compiledFor = async (files, output, text) => {
    lib.write({ '../compiled.log': '' });
    await watcher.after(
      () => saveAtOnce(lib, files),
      'success',
      () => lib.read(output).includes(text),
    );
    return [...new Set(lib.read('../compiled.log').match(/\S+/g))].sort();
  };

  expect(await compiledFor({ 'shared/_theme.scss': '$tone: blue;' }, 'dist/index.css', 'blue')).toEqual(['a.scss']);
  expect(await compiledFor({ 'src/dot.svg': '<svg width="2" height="1"/>' }, 'dist/index.css', '2px')).toEqual([
    'b.less',
  ]);
  const edited = `${lib.read('src/index.js')} export const more = 1;`;
  expect(await compiledFor({ 'src/index.js': edited }, 'dist/index.mjs', 'more')).toEqual([]);
  await compiledFor({ 'swap.js': swap('two') }, 'dist/index.mjs', 'two');
  expect(await compiledFor({ 'side.js': `module.exports = 'right';` }, 'dist/index.css', 'i{right:0}')).toHaveLength(3);
  await compiledFor({ 'src/.babelrc': {} }, 'dist/index.mjs', 'word');
});
