import path from 'node:path';
import { gte } from 'semver';
import { isStylesheet } from '../../../base/imported-files';
import { matcher } from '../../../stages/bundle/job/externals';
import type { Options } from '../../../stages/project/options';
import { toList } from '../../../stages/project/options/specs/spec';
import { globalName } from '../../../stages/plan/names';
import { normalizePath } from '../../../stages/plan/targets';
import { packageNameOf } from '../../../stages/project/package-json';
import type { PackageJson } from '../../../stages/project/types';
import { isRecord } from '../../../base/read-text';
import { ignoredBabelOption } from '../advice/babel';
import { looseOption, noRewrites, noteAsync, noteFixedEnv, noteStyles, terserOptions } from '../advice/code';
import { loneDefaultOption } from '../old/export-shape';
import { versionOf } from '../old/old-project';
import { plainTypesOption } from '../old/plain-types';
import { POSITIONAL, type Arguments } from '../old/arguments';
import { guessedGlobal, hasJsx, survey, undeclaredForConsumers, type Survey } from '../old/survey';
import type { OldBuild, OldOutput, Tool, Translation } from '../old/types';
import { expandEntries, firstSource } from './entries';
import { microbundleFiles, modernExport } from './microbundle-files';
import { MICROBUNDLE_GRAMMAR, jsxOptions, pairsOf, translateFlags } from './microbundle-flags';
import { camelCase } from './names';

/** The names under which a script finds what it does not bundle, and shows itself. */
function scriptOptions({ project, args }: Translation, found: Survey, given: Options, entries: number): Options {
  const { pkg, root } = project;
  const options: Options = {};
  const bare = (pkg.name ?? path.basename(root)).replace(/^@.*\//, '').toLowerCase();
  const amdName = typeof pkg.amdName === 'string' ? pkg.amdName : undefined;
  const name = amdName?.replace(/^global\./, '') ?? camelCase(bare.replace(/^[^a-z]+|[^\w.-]/g, ''));
  if (args.named('name').length === 0) {
    if (name && name !== globalName(project)) options.name = name;
    if (amdName?.startsWith('global.')) options.extend = true;
  }
  // Every entry had the same global.
  if (entries > 1) options.extend = true;

  const listed = given.external ?? args.text('external')?.split(',');
  const isListed = matcher(listed);
  const kept = listed === undefined ? { ...pkg.dependencies, ...pkg.peerDependencies } : { ...pkg.peerDependencies };
  const named = pairsOf(args.text('globals'));
  const guessed = found.imports
    .filter((one) => args.text('external') !== 'none' && (isListed(one) || Object.hasOwn(kept, packageNameOf(one))))
    .filter((one) => !Object.hasOwn(named, one) && one !== 'react/jsx-runtime')
    .map((one) => [one, /^[a-z_$][\w$-]*$/.test(one) ? camelCase(one) : guessedGlobal(found, one)]);
  return guessed.length > 0 ? { ...options, globals: Object.fromEntries(guessed) } : options;
}

/** To tsx-pack, a file in `exports` is the modern build only if its name or `esmodule` says so. */
function modernField(pkg: PackageJson, outputs: readonly OldOutput[]): Record<string, unknown> {
  const named = [modernExport(pkg), pkg.module, pkg.main].map((one) => typeof one === 'string' && normalizePath(one));
  const modern = outputs.find(({ format, file }) => format === 'modern' && named.includes(file));
  return modern && !modern.file.includes('.modern.') && pkg.esmodule === undefined ? { esmodule: modern.file } : {};
}

/**
 * To tsx-pack, a file that package.json offers to CDNs is a script, and `-f cjs` would leave it out. So a format is
 * asked for that `require` can load too. A polyfill must not be UMD, which a page with an AMD loader would never run.
 */
function withScriptsForCdns(outputs: OldOutput[], pkg: PackageJson, args: Arguments, found: Survey): OldOutput[] {
  const served = [pkg.unpkg, pkg.jsdelivr, pkg['umd:main']].map((one) => typeof one === 'string' && normalizePath(one));
  const commonjs = outputs.filter(({ format }) => format === 'cjs');
  if (commonjs.length === 0 || !commonjs.every(({ file }) => served.includes(file))) return outputs;
  const [entry = ''] = found.code.values();
  const script = found.imports.length === 0 && !/\bexports?\b/.test(entry) ? 'iife' : 'umd';
  const changed = outputs.map((one): OldOutput => (one.format === 'cjs' ? { ...one, format: script } : one));
  args.replace('format', '-f', [...new Set(changed.map(({ format }) => format))].join(','));
  return changed;
}

function translate(translation: Translation): OldBuild {
  const { project, args, where, note } = translation;
  const { root } = project;
  const pkg: PackageJson = { ...project.pkg, ...(isRecord(project.pkg.publishConfig) && project.pkg.publishConfig) };
  const version = versionOf(root, pkg, 'microbundle');
  const isBefore = (minor: number): boolean => version?.major === 0 && version.minor < minor;
  const given = args.texts('entry', POSITIONAL);
  const written = given.length > 0 ? given : toList(pkg.source ?? undefined);
  const entries = written.length > 0 ? expandEntries(root, written) : firstSource(root, 'src/index', 'index');
  const usual = isBefore(12) ? 'esm,cjs,umd' : 'modern,esm,cjs,umd';
  const asked = (args.text('format') ?? usual).split(',').map((one) => (one === 'es' ? 'esm' : one));
  const known = ['modern', 'esm', 'cjs', 'umd', 'iife', 'amd', 'system'] as const;
  const files = microbundleFiles({
    root,
    pkg,
    entries,
    formats: asked.flatMap((format) => known.filter((one) => one === format)),
    output: args.text('output'),
    followsFields: args.isOn('pkg-main') ?? true,
    readsExports: !version || gte(version, '0.13.1'),
    usesMjs: !isBefore(15),
  });

  const found = survey(project, entries, pairsOf(args.text('alias')));
  const outputs = withScriptsForCdns(files, pkg, args, found);
  const isNode = args.text('target') === 'node';
  const options: Options = { splitEnv: false, ...translateFlags(translation) };
  if (written.length === 0 && entries[0]?.startsWith('index')) options.entry = entries[0];
  if (!isNode && args.isOn('compress') === undefined) options.minify = true;
  if (isNode && args.isOn('compress') === undefined) options.minify = false;
  Object.assign(options, looseOption(project, isNode));
  if (args.isOn('strict') === undefined) options.strict = false;
  options.esModule = false;
  const inline = args.named('external').length > 0 ? [] : undeclaredForConsumers(project, found);
  if (inline.length > 0) options.inline = inline;
  // It moved to Rollup 2 in 0.13.
  if (found.imports.some((one) => !inline.includes(packageNameOf(one))))
    options.interop = isBefore(13) ? 'loose' : 'compat';
  const scripts = outputs.filter(({ format }) => format !== 'esm' && format !== 'modern');
  Object.assign(
    options,
    loneDefaultOption(
      project,
      scripts.map(({ source }) => source),
      where,
      note,
    ),
    jsxOptions(translation, entries, hasJsx(found)),
    scripts.some(({ format }) => /umd|iife/.test(format)) && scriptOptions(translation, found, options, entries.length),
    noRewrites(found),
    terserOptions(translation),
    ignoredBabelOption(translation, isBefore(12)),
    // Other commands may write beside its files, since it removes none.
    { clean: false },
  );
  if (args.isOn('generateTypes') !== false) Object.assign(options, plainTypesOption(project, found, options));
  // It named each entry's stylesheet after that entry's file, and we name the one stylesheet after `main`.
  const isBesideMain = entries.length === 1 && pkg.main !== undefined && args.named('output').length === 0;
  if (found.specifiers.some(isStylesheet) && !isBesideMain) options.cssPerEntry = true;
  noteFixedEnv(translation, found, scripts);
  noteStyles(translation, found);
  if (options.legacy) noteAsync(translation, found);
  return { options, outputs, fields: modernField(pkg, outputs), node: isNode ? (isBefore(15) ? 8 : 12) : undefined };
}

export const microbundle: Tool = {
  name: 'microbundle',
  packages: ['microbundle'],
  command: 'microbundle',
  actions: { build: 'build', watch: 'watch' },
  buildsByDefault: true,
  grammar: MICROBUNDLE_GRAMMAR,
  translate,
};
