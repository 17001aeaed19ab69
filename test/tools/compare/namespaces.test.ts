import { project } from '../../support/project';
import { check } from '../check/support';

test('a type that is gone from a namespace breaks, as one at the top does', async () => {
  const release = (folder, version, more) => ({
    [`${folder}package.json`]: {
      name: 'lib',
      version,
      files: ['*.ts'],
      types: 'index.d.ts',
      exports: { types: './index.d.ts' },
    },
    [`${folder}index.d.ts`]: `export namespace A { interface Kept {} namespace B { type Kept = 1; ${more} } }
      export * as all from './part';`,
    [`${folder}part.d.ts`]: `export * as again from './part'; export type Kept = 1; ${more && `export ${more}`}`,
  });
  const lib = project({ ...release('', '1.0.1', ''), ...release('old/', '1.0.0', 'interface Lost {}') });
  const { tags, against } = await check(lib, ['--against', 'old', '--ignore', 'publint,types']);
  expect(tags).toEqual(['error type:A.B.Lost', 'error type:all.Lost']);
  expect(against.bump).toBe('major');
});
