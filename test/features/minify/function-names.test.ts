import { project } from '../../support/project';

test.each(['terser', 'oxc'])('keepFunctionNames keeps every name under %s', async (minifier) => {
  const lib = project({
    'src/other.js': `function parse() { return 2; }\nconst arrow = () => 2;\nexport const others = [parse, arrow];`,
    'src/index.js': `
      import { others } from './other.js';
      function parse() { return 1; }
      const arrow = () => 1, plain = function () {}, later = async function () {};
      export const exported = () => 2;
      export function all() {
        let assigned;
        assigned = () => 3;
        function* inner() {}
        return [parse, ...others, arrow, plain, later, exported, assigned, inner, all];
      }`,
  });
  await lib.build('-f', 'cjs', '--keepFunctionNames', '--minifier', minifier);
  const names = await lib.node(`return require('./dist/lib.cjs.production.min.js').all().map((one) => one.name)`);
  expect(names).toEqual(['parse', 'parse', 'arrow', 'arrow', 'plain', 'later', 'exported', 'assigned', 'inner', 'all']);
});
