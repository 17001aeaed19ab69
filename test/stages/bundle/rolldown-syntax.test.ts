import { parse } from 'acorn';
import { project } from '../../support/project';

test.each(['es2017', 'chrome70'])('Rolldown writes nothing newer than %s', async (syntax) => {
  const lib = project({ 'src/index.js': `export function tell(one) { if (one != null) one.tell(); }` });
  await lib.build('-f', 'esm', '--bundler', 'rolldown', '--syntax', syntax);
  expect(() => parse(lib.read('dist/lib.esm.js'), { ecmaVersion: 2017, sourceType: 'module' })).not.toThrow();
});
