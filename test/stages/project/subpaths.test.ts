import fc from 'fast-check';
import { publishedManifest } from '../../../dist/stages/project/published-manifest';
import { resolveSubpath, subpathTargets } from '../../../dist/stages/project/subpaths';
import { exec, project } from '../../support/project';

const KEYS = ['a', 'a/b', '*', 'a*', 'a/*', 'a/*.js', '*.js', '*/b', 'a/*/b', 'a*a', '*/*'];
const REQUESTS = ['a', 'aa', 'aba', 'b', 'a/b', 'a/b.js', 'b.js', 'a/c/b', 'a/../b', 'a/node_modules/b', 'a/$&'];
const TARGETS = ['./x.js', './y.js', './*.js', './d/*/*.js', '../x.js', './../x.js', './node_modules/x.js', '/x.js'];
const CONDITIONS = ['import', 'require', 'node', 'browser', 'custom', 'default'];

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: fc.constantFrom(...TARGETS, ...TARGETS.slice(0, 4), null), weight: 2 },
    fc.array(tie('value'), { maxLength: 3 }),
    { arbitrary: fc.dictionary(fc.constantFrom(...CONDITIONS), tie('value'), { maxKeys: 4 }), weight: 2 },
  ),
}));
const mapOf = (prefix) => fc.dictionary(fc.constantFrom(...KEYS.map((key) => prefix + key)), value, { maxKeys: 6 });

test('exports and imports lead where Node leads', async () => {
  const manifest = fc.record({ exports: fc.oneof({ arbitrary: mapOf('./'), weight: 4 }, value), imports: mapOf('#') });
  const manifests = fc.sample(manifest, { seed: 1, numRuns: 300 }).filter(({ exports }) => exports !== null);
  const requests = ['.', ...REQUESTS.flatMap((one) => [`./${one}`, `#${one}`])];
  const lib = project({
    'ask.mjs': `
      const answers = [];
      for (let at = 0; at < ${manifests.length}; at++) {
        const { resolve } = await import('./' + at + '/resolve.mjs');
        const folder = new URL(at + '/', import.meta.url).href;
        answers.push(${JSON.stringify(requests)}.map((request) => {
          try { return resolve(request.replace(/^\\./, 'self')).replace(folder, './'); } catch { return null; }
        }));
      }
      console.log(JSON.stringify(answers));`,
  });
  manifests.forEach((pkg, at) =>
    lib.write({
      [`${at}/package.json`]: { name: 'self', ...pkg },
      [`${at}/resolve.mjs`]: 'export const resolve = (specifier) => import.meta.resolve(specifier);',
    }),
  );
  const { stdout } = await exec(process.execPath, ['--conditions=custom', 'ask.mjs'], { cwd: lib.root });
  const answers = JSON.parse(stdout);
  expect(answers.flat().filter(Boolean).length).toBeGreaterThan(1000);
  manifests.forEach((pkg, at) => {
    const ours = requests.map((request) => resolveSubpath(pkg, request, ['node', 'import', 'custom'])?.target ?? null);
    expect({ pkg, targets: ours }).toEqual({ pkg, targets: answers[at] });
  });
});

test('later targets are offered too, up to a null', () => {
  const imports = { '#a/*': { source: './src/*.ts', node: { import: 'dep/*' }, browser: null, default: './b.js' } };
  expect(subpathTargets({ imports }, '#a/x', ['source', 'node', 'import', 'browser'])).toEqual([
    { target: './src/x.ts', key: '#a/*', via: ['source'] },
    { target: 'dep/x', key: '#a/*', via: ['node', 'import'] },
  ]);
});

test('publishConfig replaces only the fields that a package manager replaces', () => {
  const publishConfig = { main: 'b.js', typesVersions: {}, jsdelivr: 'b.js', access: 'public' };
  expect(publishedManifest({ main: 'a.js', jsdelivr: 'a.js', publishConfig })).toEqual({
    main: 'b.js',
    typesVersions: {},
    jsdelivr: 'a.js',
    publishConfig: { jsdelivr: 'b.js', access: 'public' },
  });
});
