import { isTypeScript } from '../../../base/file-kinds';
import type { Options } from '../../../stages/project/options';
import { MAYBE, SWITCH, VALUE, typed, type Arguments, type Grammar } from '../old/arguments';
import type { Translation } from '../old/types';

export const MICROBUNDLE_GRAMMAR: Grammar = {
  entry: { ...VALUE, aliases: ['i', 'e', 'entries'] },
  output: { ...VALUE, aliases: ['o', 'd'] },
  format: { ...VALUE, aliases: ['f'] },
  watch: { ...SWITCH, aliases: ['w'] },
  ...Object.fromEntries(
    ['pkg-main', 'compress', 'strict', 'raw', 'generateTypes', 'workers', 'visualize'].map((name) => [name, SWITCH]),
  ),
  ...Object.fromEntries(
    ['target', 'external', 'globals', 'define', 'alias', 'name', 'cwd', 'tsconfig', 'css'].map((name) => [name, VALUE]),
  ),
  jsx: VALUE,
  jsxFragment: VALUE,
  jsxImportSource: VALUE,
  sourcemap: MAYBE,
  'css-modules': MAYBE,
};

export function pairsOf(text: string | undefined): Record<string, string> {
  const pairs = text === undefined || text === 'none' ? [] : text.split(',').map((pair) => pair.split('='));
  return Object.fromEntries(pairs.map(([key = '', value = '']) => [key, value]));
}

/** To microbundle, only whole numbers and booleans are not text. tsx-pack reads `1.5` and `null` as JSON too. */
function defineOption(args: Arguments): Options {
  const pairs = Object.entries(pairsOf(args.text('define')));
  if (!pairs.some(([key, value]) => !key.startsWith('@') && /^(-\d|\d+(\.\d+|e[+-]?\d+)$|null$|[[{])/.test(value)))
    return {};
  args.drop('define');
  const valueOf = (text: string): unknown =>
    /^(true|false)$/.test(text)
      ? text === 'true'
      : /^\d+$/.test(text)
        ? Number(text)
        : text.replace(/^(['"])(.+)\1$/, '$2');
  return { define: Object.fromEntries(pairs.map(([key, text]) => [key, key.startsWith('@') ? text : valueOf(text)])) };
}

/** Each name in `--external` is a regular expression that has to match a whole package or subpath. */
function externalOption(args: Arguments): Options {
  const names = args.text('external')?.split(',') ?? [];
  const isPlain = (name: string): boolean => /^([\w@/-]|\.(?![+?{])\*?)+$/.test(name);
  if (names.every(isPlain)) return {};
  args.drop('external');
  return { external: names.map((name) => (isPlain(name) ? name : `/^(${name})($|\\/)/`)) };
}

/** microbundle gives its pragma to the compiler only as a default, and to Babel for whatever JSX is left. */
export function jsxOptions({ project, args }: Translation, entries: readonly string[], hasJsx: boolean): Options {
  const { jsx, jsxFactory, jsxFragmentFactory } = project.tsconfig.compilerOptions;
  const isCompiled =
    entries.some(isTypeScript) && jsx !== undefined && jsx.startsWith('react') && jsx !== 'react-native';
  if (args.text('jsx') === '') args.drop('jsx');
  if (args.text('jsxFragment') === '') args.drop('jsxFragment');
  if (isCompiled) args.drop('jsxImportSource');
  if (isCompiled && jsxFragmentFactory !== undefined) args.drop('jsxFragment');
  if (isCompiled && (jsx !== 'react' || jsxFactory !== undefined)) {
    args.drop('jsx', ...(jsx === 'react' ? [] : ['jsxFragment']));
    const lacksFragment = jsx === 'react' && jsxFragmentFactory === undefined && args.named('jsxFragment').length === 0;
    return hasJsx && lacksFragment ? { jsxFragment: 'Fragment' } : {};
  }
  const isGiven = args.named('jsx', 'jsxImportSource').some((one) => !one.replacement);
  const fragment = isCompiled && jsxFragmentFactory !== undefined ? { jsxFragment: jsxFragmentFactory } : {};
  return hasJsx ? { ...(!isGiven && { jsx: 'h' }), ...fragment } : {};
}

/** Puts the flags into tsx-pack's words. Those that no flag can say come back as options. */
export function translateFlags({ args, where, note }: Translation): Options {
  for (const argument of args.named('entry')) if (argument.spelling !== '-i') argument.respelling = '--entry';
  for (const argument of args.named('output')) argument.respelling = '--outDir';
  for (const argument of args.named('compress', 'strict', 'raw', 'watch')) {
    if (/[= ][01]$/.test(typed(argument))) argument.replacement = [`--${argument.value ? '' : 'no-'}${argument.name}`];
  }
  if (args.text('output') !== undefined) args.drop('output');
  if (!/^(node|browser|web)$/.test(args.text('target') ?? 'web')) args.drop('target');
  if (args.text('css-modules') === 'null') args.drop('css-modules');
  if (!/^(true|false|inline)$/.test(args.text('sourcemap') ?? 'true')) args.drop('sourcemap');
  args.replace('generateTypes', ...(args.isOn('generateTypes') ? [] : ['--no-types']));
  args.drop('pkg-main', 'workers', 'visualize');
  if (args.isOn('workers')) {
    const remedy =
      'Make each worker an entry of its own, or add @surma/rollup-plugin-off-main-thread in a rollup hook.';
    note({ where, problem: 'dropped --workers: tsx-pack does not bundle new Worker(...).', remedy });
  }
  if (args.isOn('visualize'))
    note({ where, problem: 'dropped --visualize.', remedy: 'tsx-pack size --html writes a treemap.' });

  const extended = /^global\.(.+)/.exec(args.text('name') ?? '')?.[1];
  if (extended !== undefined) args.drop('name');
  return {
    ...defineOption(args),
    ...externalOption(args),
    ...(extended !== undefined && { name: extended, extend: true }),
  };
}
