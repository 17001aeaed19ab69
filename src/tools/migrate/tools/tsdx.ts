import path from 'node:path';
import { isFile } from '../../../base/paths';
import { HOOK_FILES } from '../old/old-project';
import type { Options } from '../../../stages/project/options';
import type { FormatName } from '../../../stages/project/options/specs/per-output';
import { toList } from '../../../stages/project/options/specs/spec';
import { isTypeScript } from '../../../base/file-kinds';
import { fileStem, globalName, withoutExtension } from '../../../stages/plan/names';
import { looseOption } from '../advice/code';
import { MAYBE, POSITIONAL, SWITCH, VALUE, isDynamic, typed, type Grammar } from '../old/arguments';
import { plainTypesOption } from '../old/plain-types';
import { guessedGlobal, hasJsx, survey } from '../old/survey';
import type { OldBuild, OldOutput, Tool, ToolName, Translation } from '../old/types';
import { expandEntries, firstSource } from './entries';

export const TSDX_GRAMMAR: Grammar = {
  entry: { ...VALUE, aliases: ['i'] },
  target: VALUE,
  name: VALUE,
  format: VALUE,
  tsconfig: VALUE,
  extractErrors: MAYBE,
  transpileOnly: SWITCH,
  verbose: SWITCH,
  noClean: SWITCH,
  onFirstSuccess: VALUE,
  onSuccess: VALUE,
  onFailure: VALUE,
};

export const TSDX_ACTIONS = { build: 'build', watch: 'watch', test: 'test', lint: 'lint' } as const;

/** Drops the arguments that these tools passed over, and that tsx-pack would take for entries. */
export function dropPositionals({ args, where, note }: Translation, tool: ToolName): void {
  for (const argument of args.named(POSITIONAL).filter((one) => !isDynamic(one))) {
    argument.replacement = [];
    note({
      where,
      problem: `dropped ${typed(argument)}, which ${tool} ignored.`,
      remedy: 'If it is an entry, pass it to --entry.',
    });
  }
}

function stemOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/^@.*\//, '')
    .replace(/^[^a-z]+|[^a-z\d]+$/, '')
    .replace(/[^\w.-]|[^a-z\d]+$/g, '');
}

function filesOf(source: string, stem: string, switchName: string, formats: readonly FormatName[]): OldOutput[] {
  return formats.flatMap((format) => {
    const pair = [`${stem}.${format}.development.js`, `${stem}.${format}.production.min.js`];
    const names = format === 'esm' ? [`${stem}.esm.js`] : format === 'cjs' ? [`${switchName}.js`, ...pair] : pair;
    return names.map((name) => ({ file: `dist/${name}`, source, format }));
  });
}

function translate(translation: Translation, tool: 'tsdx' | 'dts-cli'): OldBuild {
  const { project, args, where, note } = translation;
  const { root, pkg, tsconfig } = project;
  dropPositionals(translation, tool);
  const isNode = args.text('target') === 'node';
  if (!/^(node|browser|web)$/.test(args.text('target') ?? 'web')) args.drop('target');

  const written = args.texts('entry').length > 0 ? args.texts('entry') : toList(pkg.source ?? undefined);
  const entries = written.length > 0 ? expandEntries(root, written) : firstSource(root, 'src/index');
  const asked = (args.text('format') ?? 'cjs,esm').split(',').map((format) => (format === 'es' ? 'esm' : format));
  const formats = (['cjs', 'esm', 'umd', 'system'] as const).filter((format) => asked.includes(format));
  const name = args.text('name') ?? pkg.name ?? '';
  const stem = stemOf(name);
  const found = survey(project, entries);
  const options: Options = {};

  if (entries.length === 1 && stem && stem !== fileStem(project)) options.fileName = stem;
  Object.assign(options, looseOption(project, isNode));
  options.keepClassNames = false;
  // dts-cli took all of `module.exports` for the default, which failed where `auto` differs.
  if (tool === 'tsdx' && found.imports.length > 0) options.interop = 'loose';
  if (!tsconfig.file) options.esModule = false;
  if (tsconfig.compilerOptions.declaration === false && entries.some(isTypeScript)) options.types = false;
  if (!args.isOn('rollupTypes')) Object.assign(options, plainTypesOption(project, found, options));
  const { jsx, jsxFactory } = tsconfig.compilerOptions;
  if (jsx === undefined && jsxFactory === undefined && hasJsx(found)) options.jsx = 'React.createElement';
  if (formats.includes('umd')) {
    if (args.named('name').length === 0 && name !== globalName(project)) options.name = name;
    const guessed = found.imports.filter((one) => !/^react(-native|\/jsx-runtime)?$/.test(one));
    if (guessed.length > 0)
      options.globals = Object.fromEntries(guessed.map((one) => [one, guessedGlobal(found, one)]));
  }
  if (formats.includes('system')) {
    note({
      where,
      problem: `the SystemJS files registered themselves as "${name}", and will now be anonymous.`,
      remedy: 'If consumers rely on the name, set config.output.name in a rollup hook.',
    });
  }
  if (found.imports.some((one) => /^lodash($|\/(?!fp))/.test(one)) && !pkg.dependencies?.['lodash-es']) {
    note({
      where: 'package.json',
      problem: `${tool} made the ES module import lodash-es, which is not among the dependencies. It will now import lodash.`,
      remedy: 'To keep lodash-es, add it to "dependencies".',
    });
  }

  const node = isNode ? 10 : undefined;
  if (tool === 'tsdx' && entries.length > 1) {
    note({
      where,
      problem:
        'tsdx wrote all the entries over one another. Each will now get files of its own, named after its source.',
      remedy: 'Run tsx-pack build --dry-run to see them, and point package.json at them.',
    });
    return { options, node };
  }
  const outputs = entries.flatMap((source) => {
    const own = withoutExtension(source).replace(/^src\//, '');
    return entries.length === 1 ? filesOf(source, stem, 'index', formats) : filesOf(source, own, own, formats);
  });
  return { options, node, outputs, hasHook: HOOK_FILES.some((file) => isFile(path.join(root, file))) };
}

export const tsdx: Tool = {
  name: 'tsdx',
  packages: ['tsdx'],
  command: 'tsdx',
  actions: TSDX_ACTIONS,
  buildsByDefault: false,
  grammar: TSDX_GRAMMAR,
  translate: (translation) => translate(translation, 'tsdx'),
};

export const dtsCli: Tool = {
  ...tsdx,
  name: 'dts-cli',
  packages: ['dts-cli'],
  command: 'dts',
  grammar: { ...TSDX_GRAMMAR, rollupTypes: SWITCH },
  translate: (translation) => translate(translation, 'dts-cli'),
};
