import { command as build } from '../../dist/cli/commands/build';
import { command as create } from '../../dist/cli/commands/create';
import { parseFlags } from '../../dist/stages/project/options/flags';
import { validateOptions } from '../../dist/stages/project/options/validate';
import { project } from '../support/project';

function remedyOf(run) {
  try {
    return run();
  } catch (error) {
    return error.remedy;
  }
}

test.each([
  ['--dts', 'Declarations are written by default. Our option is --types. --help lists them all.'],
  ['--no-dts', 'Declarations are written by default. Our option is --types. --help lists them all.'],
  ['--platform node', 'Use --target, which takes browser or node. --help lists them all.'],
  ['--no-external x', 'Use --inline. --help lists them all.'],
  ['--target es2020', 'To choose the syntax, use --syntax es2020.'],
  ['--target chrome90,safari14.1', 'To choose the syntax, use --syntax chrome90,safari14.1.'],
  ['--target node18', 'To choose the syntax, use --syntax node18, with --target node.'],
  ['--target deno', 'It takes: browser, web, node.'],
  ['--format commonjs', 'Did you mean cjs?'],
  ['--cjs', 'Use --format with the value cjs. --help lists them all.'],
  ['-d lib', 'Use --outDir. --help lists them all.'],
  ['-e x', '--help lists them all.'],
  ['--env.API x', 'Use --define, with a name such as process.env.API. --help lists them all.'],
  ['--mode production', 'One build serves both development and production. Leave it out. --help lists them all.'],
  ['--sorcemap', 'Did you mean --sourcemap? --help lists them all.'],
  ['-dry-run', 'Did you mean --dry-run? --help lists them all.'],
  ['-no-minify', 'Did you mean --no-minify? --help lists them all.'],
  ['--banana', '--help lists them all.'],
])('build %s', (line, remedy) => expect(remedyOf(() => parseFlags(line.split(' '), build))).toBe(remedy));

test('a far word gets no guess', () => {
  expect(remedyOf(() => parseFlags(['x', '-t', 'vue'], create))).toBe('It takes: basic, react, react-with-storybook.');
  expect(remedyOf(() => validateOptions({ banana: 1 }, 'config'))).toBe('tsx-pack build --help lists the options.');
  expect(remedyOf(() => validateOptions({ dts: true }, 'config'))).toContain('Our option is "types".');
  expect(remedyOf(() => validateOptions({ target: ['es2020', 'node18'] }, 'config'))).toContain(
    '"syntax": "es2020,node18"',
  );
  expect(remedyOf(() => validateOptions({ size: { banana: 1 } }, 'config'))).toMatch(/^Choose from "limit", /);
});

test("other tools' commands are answered with ours", async () => {
  const lib = project();
  expect(await lib.fail('dev')).toContain('Did you mean tsx-pack watch?');
  expect(await lib.fail('init')).toContain('Did you mean tsx-pack create?');
  expect(await lib.fail('publish')).not.toContain('Did you mean');
  expect(await lib.fail('create', '.')).toContain('add --dir ".".');
});
