import path from 'node:path';
import fc from 'fast-check';
import { isWithin, relativeTo } from '../../dist/base/paths';

test('a relative path is the one that Node gives, however the two are spelled', () => {
  const tail = fc.array(fc.constantFrom('/', '/a', '/b.ts', 'c', '/.', '/..', '/.d'), { maxLength: 4 });
  const agrees = fc.property(tail, tail, (first, second) => {
    const folder = first.join('');
    const file = folder + second.join('');
    const expected = path.relative(folder, file);
    expect([relativeTo(folder, file), isWithin(folder, file)]).toEqual([
      expected || '.',
      !/^\.\.(\/|$)/.test(expected),
    ]);
  });
  fc.assert(agrees, { seed: 1, numRuns: 3000 });
});
