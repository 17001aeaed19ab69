import path from 'node:path';
import { UserError } from '../errors';
import { toList } from '../options/spec';
import { isFile } from '../paths';
import type { Project } from '../project';
import { yearOf } from '../project/compiler-defaults';
import type { Env, Format, Job, Plan, SourceTree } from './types';

/** Told of each look at the disk, so that the cache and the watcher know what the plan depends on. */
export interface Recorder {
  exists(file: string): boolean;
  folders: Set<string>;
}

export function diskTree(root: string, recorder?: Recorder): SourceTree {
  return {
    isFile: (file) => recorder?.exists(file) ?? isFile(file),
    glob(pattern) {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- most projects have no glob
      const { globSync } = require('tinyglobby') as typeof import('tinyglobby');
      return globSync(pattern, { cwd: root, ignore: ['**/node_modules/**'] })
        .sort()
        .map((file) => path.resolve(root, file));
    },
  };
}

export function makePlan({ root, pkg, options, tsconfig, browsers }: Project, tree: SourceTree = diskTree(root)): Plan {
  const usual = ['ts', 'tsx', 'js', 'jsx', 'mts', 'mjs'].map((extension) => `src/index.${extension}`);
  const source = (toList(options.entry)[0] ? toList(options.entry) : usual)
    .map((one) => path.join(root, one))
    .find(tree.isFile);
  if (!source) throw new UserError('package.json', 'there is no entry.', 'Add src/index.ts, or pass --entry.');
  const outDir = path.resolve(root, options.outDir ?? 'dist');
  const name = (pkg.name ?? 'index').replace(/^@.*\//, '').toLowerCase();
  const job = (format: Format, env?: Env): Job => {
    const suffix = [format, env, env === 'production' && 'min', 'js'].filter(Boolean).join('.');
    return {
      format,
      formatName: format,
      env,
      target: options.target === 'node' ? 'node' : 'browser',
      entries: [{ source, file: path.join(outDir, `${name}.${suffix}`), field: '--format' }],
      dir: outDir,
      chunkFileNames: `[name]-[hash].${suffix}`,
      level: options.legacy
        ? { year: 5 }
        : browsers
          ? { browsers }
          : { year: yearOf(tsconfig.compilerOptions.target) ?? 2020 },
      minify: env === 'production',
      sourcemap: true,
      bundle: 'none',
      globalName: options.name ?? name.replace(/\W+(.)/g, (_, letter: string) => letter.toUpperCase()),
      esModule: Boolean(tsconfig.compilerOptions.esModuleInterop),
      interop: 'auto',
      strict: true,
    };
  };
  const formats = toList(options.format ?? ['cjs', 'esm']) as Format[];
  const jobs = formats.flatMap((format) =>
    format === 'esm' ? job(format) : [job(format, 'development'), job(format, 'production')],
  );
  const [development = '', production = ''] = jobs
    .filter((one) => one.format === 'cjs')
    .map((one) => one.entries[0]?.file);
  return {
    jobs,
    switches: development
      ? [{ file: path.join(outDir, 'index.js'), field: 'main', source, development, production }]
      : [],
    types: /\.m?tsx?$/.test(source)
      ? [{ source, file: path.join(outDir, 'index.d.ts'), field: 'types', format: 'cjs' }]
      : [],
    outDir,
    sourceRoot: path.dirname(source),
    subpaths: {},
    warnings: [],
  };
}
