import { everywhere, project } from '../../support/project';

test('a call that is not of the form (condition, message) stays as it is written', async () => {
  const lib = project({
    'src/log.js': `
      export const seen = [];
      export const warning = (...values) => void seen.push(values.length);
      export const invariant = warning;`,
    'src/own.js': `
      import { seen } from './log';
      function warning(node, text) { seen.push(text); }
      export function own(node) { warning(node, 'about a node'); }`,
    'src/logger.js': `
      export const lines = [];
      export function warning(file, text) {
        if (file === 'loud') text += '!';
        if (!file) file = 'unknown';
        lines.push((file || '?') + ': ' + text);
      }`,
    'src/logging.js': `
      import { lines, warning } from './logger';
      export function logged(file) { warning(file, 'is missing'); return lines[0]; }`,
    'src/index.js': `
      import { seen, warning, invariant } from './log';
      import { logged } from './logging';
      import { own } from './own';
      export function run(error, details, rest) {
        warning(error);
        warning(error, details);
        warning('code ' + error, 'text');
        warning(error !== 0, { details });
        warning(error !== 0, ...rest);
        invariant(error);
        invariant(error, new Error('mine'));
        invariant(error, 404);
        own(error);
        return [...seen, logged('a')];
      }`,
  });
  await lib.build();
  expect(await lib.inEachBuild('lib.run(1, 2, [3, 4])')).toEqual(
    everywhere([1, 2, 2, 2, 3, 1, 2, 2, 'about a node', 'a: is missing']),
  );
});

test('skipRewrites leaves out the rewrites that it names', async () => {
  const lib = project({
    'src/index.js': `
      export const said = [];
      function warning(ok, text) { if (!ok) said.push(text); }
      function invariant(ok, text) { if (!ok) said.push(text ?? 'no message'); }
      warning(false, 'warning');
      invariant(false, 'invariant');
      said.push(typeof __DEV__);`,
  });
  const inProduction = async (...flags) => {
    await lib.build('-f', 'cjs', ...flags);
    return lib.node(`return require('./dist').said`, { env: { NODE_ENV: 'production' } });
  };
  expect(await inProduction('--skipRewrites', 'invariant,__DEV__')).toEqual(['invariant', 'undefined']);
  lib.write({ 'tsx-pack.config.js': `module.exports = { skipRewrites: 'all' };` });
  expect(await inProduction()).toEqual(['warning', 'invariant', 'undefined']);
});
