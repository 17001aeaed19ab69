import fc from 'fast-check';
import { planOf } from '../../support/plan';

const SOURCES = ['index', 'a', 'b', 'deep/c', 'parts/x', 'parts/y'];
const FILES = [...SOURCES.map((name) => `src/${name}.ts`), 'src/parts/x.test.ts'];
const CONDITIONS = ['import', 'require', 'module', 'node', 'browser', 'development', 'production', 'worker', 'default'];

const often = (weight, arbitrary) => ({ weight, arbitrary });

/** What a subpath may lead to: mostly a file named after it, at times another's, a missing one, or no output. */
function valueFor(name) {
  const file = fc
    .tuple(
      fc.constantFrom('dist', 'dist', 'dist/esm', 'build'),
      fc.oneof(often(30, fc.constant(name)), often(1, fc.constantFrom('a', 'A', 'missing'))),
      fc.constantFrom('.js', '.mjs', '.cjs', '.min.js', '.dev.mjs', '.prod.cjs', '.d.ts', '.d.mts'),
    )
    .map(([folder, stem, end]) => `./${folder}/${stem}${end}`);
  const leaf = fc.oneof(often(12, file), often(1, fc.constantFrom(null, './package.json', './src/raw.js')));
  const nest = (inner) =>
    fc.oneof(
      often(2, leaf),
      often(4, fc.dictionary(fc.constantFrom(...CONDITIONS), inner, { minKeys: 1, maxKeys: 3, noNullPrototype: true })),
      often(1, fc.array(inner, { maxLength: 2 })),
    );
  return nest(nest(leaf));
}

const names = { '.': 'index', './a': 'a', './b': 'b', './deep/c': 'deep/c', './parts/*': 'parts/*' };
const packages = fc.record({
  type: fc.constantFrom(undefined, 'module'),
  exports: fc.record(
    {
      ...Object.fromEntries(Object.entries(names).map(([key, name]) => [key, valueFor(name)])),
      './parts/y': fc.constant(null),
    },
    { requiredKeys: [], noNullPrototype: true },
  ),
});
const options = fc.record(
  { splitEnv: fc.boolean(), preserveModules: fc.boolean(), min: fc.boolean() },
  { requiredKeys: [] },
);

/** Each output path that a map promises, with its conditions, worked out without the planner. */
function promisesOf(exports) {
  const leaves = (value, conditions) =>
    typeof value === 'string'
      ? [{ file: value.slice(2), conditions }]
      : Object.entries(value ?? {}).flatMap(([key, inner]) => leaves(inner, [...conditions, key]));
  const stars = './parts/y' in exports ? ['x'] : ['x', 'y'];
  return leaves(exports, [])
    .filter(({ file }) => /^(dist|build)\//.test(file))
    .flatMap((one) =>
      one.file.includes('*') ? stars.map((star) => ({ ...one, file: one.file.replace('*', star) })) : one,
    );
}

test('every path that exports promises is planned exactly once, or refused', () => {
  const outcomes = { planned: 0, refused: 0 };
  const check = (pkg, options) => {
    let planned;
    try {
      planned = planOf(pkg, { files: FILES, options });
    } catch (error) {
      expect(error).toMatchObject({ name: 'UserError', where: 'package.json', remedy: expect.stringMatching(/\w/) });
      expect(error.problem).toMatch(/exports\[/);
      outcomes.refused++;
      return;
    }
    outcomes.planned++;
    const { files, paths, plan } = planned;
    expect(new Set(paths.map((file) => file.toLowerCase())).size).toBe(paths.length);
    for (const { file, conditions } of promisesOf(pkg.exports)) {
      const found = files.filter((one) => one.file === file);
      expect(found).toHaveLength(1);
      const [{ source, format, kind, env }] = found;
      const name = /^\w+\/(?:esm\/)?([^.]+)/.exec(file)[1];
      if (name !== 'a' && SOURCES.includes(name)) expect(source).toBe(`src/${name}.ts`);
      expect(kind === 'types').toBe(file.includes('.d.'));
      if (file.endsWith('.cjs')) expect(format).toBe('cjs');
      if (file.endsWith('.mjs') || (pkg.type && file.endsWith('.js'))) expect(format).toBe('esm');
      if (env === 'development' && !file.includes('.dev.')) expect(conditions).toContain('development');
    }
    const built = new Map(
      plan.jobs.flatMap((job) => job.entries.map((entry) => [entry.file, `${entry.source} ${job.env}`])),
    );
    for (const one of plan.switches)
      for (const env of ['development', 'production']) expect(built.get(one[env])).toBe(`${one.source} ${env}`);
    expect(new Set(plan.jobs.map((job) => `${job.dir}/${job.chunkFileNames}`)).size).toBe(plan.jobs.length);
  };
  fc.assert(fc.property(packages, options, check), { seed: 20_190, numRuns: 500 });
  expect(outcomes.planned).toBeGreaterThan(150);
  expect(outcomes.refused).toBeGreaterThan(50);
});
