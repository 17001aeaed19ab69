import path from 'node:path';
import { globSync } from 'tinyglobby';
import type { Options } from '../../../stages/project/options';
import { readTargets } from '../../../stages/plan/targets';
import { SWITCH } from '../old/arguments';
import { hasJsx, survey } from '../old/survey';
import type { OldBuild, Tool, Translation } from '../old/types';
import { firstSource } from './entries';
import { TSDX_ACTIONS, TSDX_GRAMMAR, dropPositionals } from './tsdx';

/** tszip began as a fork of tsdx, with bundles. From 1.11 at the latest, it compiles each module to an ES module. */
function madeBundles({ project, args }: Translation): boolean {
  return (
    args.named('format', 'entry', 'legacy', 'name').length > 0 ||
    readTargets(project.pkg).some((target) => /\.([cm]js|esm\.js)$/.test(target.path) && target.origin !== 'bin')
  );
}

function translate(translation: Translation): OldBuild {
  const { project, args } = translation;
  const { root, tsconfig } = project;
  dropPositionals(translation, 'tszip');
  args.replace('noMinify', '--no-minify');
  if (madeBundles(translation)) return { options: {} };

  const options: Options = { format: 'esm', preserveModules: true, sourcemap: false };
  if (!args.isOn('noMinify') && !args.isOn('transpileOnly')) options.minify = true;
  const entries = firstSource(root, 'src/index');
  if (tsconfig.compilerOptions.jsx !== 'react-jsx' && hasJsx(survey(project, entries))) options.jsx = 'react-jsx';
  const extensions = new Set(globSync('src/**/*.*', { cwd: root }).map((file) => path.extname(file)));
  const copied = [...extensions].filter((one) => !/^\.([jt]sx?|json|snap)$/.test(one)).sort();
  if (copied.length > 0) options.assets = copied.map((extension) => `src/**/*${extension}`);
  const isNamed = readTargets(project.pkg).some((target) => target.path === 'dist/index.js');
  if (!isNamed && entries[0]) options.entries = { 'dist/index.js': entries[0] };
  return { options };
}

export const tszip: Tool = {
  name: 'tszip',
  // The npm package `tszip` is an unrelated library.
  packages: ['@tszip/tszip'],
  command: 'tszip',
  actions: { ...TSDX_ACTIONS, dev: 'watch' },
  buildsByDefault: false,
  grammar: { ...TSDX_GRAMMAR, legacy: SWITCH, noMinify: SWITCH },
  translate,
};
