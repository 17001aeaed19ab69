import type { Linter } from 'eslint';
import { builtinRules } from 'eslint/use-at-your-own-risk';
import globals from 'globals';
import { toList } from '../../stages/project/options/specs/spec';
import { isRecord } from '../../base/read-text';
import { ignoreToGlob } from './old-files';

/** Shared configs and plugins whose job ours does. The first three are what tsdx wrote. */
const COVERED_CONFIGS =
  /^(react-app|prettier(\/.*)?|plugin:(prettier|react-hooks)\/recommended|eslint:recommended|plugin:@typescript-eslint\/(eslint-)?recommended)$/;
const COVERED_PLUGINS = /^(eslint-plugin-)?(@typescript-eslint(\/eslint-plugin)?|prettier|react-hooks)$/;
const COVERED_PARSERS = /@typescript-eslint|babel-eslint|@babel\/eslint-parser/;

export interface Converted {
  configs: Linter.Config[];
  /** What has no equivalent without a flat config, as `rule "import/order"`. */
  dropped: string[];
}

const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});
const stringsOf = (value: unknown): string[] => toList(value).map(String);
/** In the old format, a pattern without a slash matched in every folder. */
const anywhere = (glob: string): string => (glob.includes('/') ? glob.replace(/^\.\//, '') : `**/${glob}`);

function hasRule(base: readonly Linter.Config[], id: string): boolean {
  const slash = id.lastIndexOf('/');
  if (slash < 0) return builtinRules.has(id);
  return base.some(({ plugins }) => plugins?.[id.slice(0, slash)]?.rules?.[id.slice(slash + 1)]);
}

/** An old config as flat ones, to follow `base`. They are plain data, so they can be written to a file. */
export function convertOld(old: Record<string, unknown>, base: readonly Linter.Config[]): Converted {
  const dropped = [
    ...stringsOf(old.extends).flatMap((name) => (COVERED_CONFIGS.test(name) ? [] : `extends "${name}"`)),
    ...stringsOf(old.plugins).flatMap((name) => (COVERED_PLUGINS.test(name) ? [] : `plugin "${name}"`)),
    ...stringsOf(old.parser).flatMap((name) => (COVERED_PARSERS.test(name) ? [] : `parser "${name}"`)),
    ...stringsOf(old.processor).map((name) => `processor "${name}"`),
  ];
  const rules = Object.entries(recordOf(old.rules)).filter(([id, setting]) => {
    if (hasRule(base, id)) return true;
    if (!/^(0|off)$/.test(String(toList(setting)[0]))) dropped.push(`rule "${id}"`);
    return false;
  });
  const names = { ...recordOf(old.globals) };
  for (const [env, isOn] of Object.entries(recordOf(old.env))) {
    if (!isOn || /^(browser|node|commonjs|es\d+)$/.test(env)) continue;
    if (Object.hasOwn(globals, env)) Object.assign(names, globals[env as keyof typeof globals]);
    else dropped.push(`env "${env}"`);
  }
  const { project, tsconfigRootDir } = recordOf(old.parserOptions);
  const languageOptions = {
    ...(Object.keys(names).length > 0 && { globals: names }),
    ...(project !== undefined && { parserOptions: { project, ...(tsconfigRootDir ? { tsconfigRootDir } : {}) } }),
  };
  const linterOptions = Object.entries(old).filter(([key]) =>
    /^(noInlineConfig|reportUnusedDisableDirectives)$/.test(key),
  );
  const own = {
    ...(Object.keys(languageOptions).length > 0 && { languageOptions }),
    ...(linterOptions.length > 0 && { linterOptions: Object.fromEntries(linterOptions) }),
    ...(rules.length > 0 && { rules: Object.fromEntries(rules) }),
  } as Linter.Config;

  const ignores = stringsOf(old.ignorePatterns).map(ignoreToGlob);
  const configs = [...(ignores.length > 0 ? [{ ignores }] : []), ...(Object.keys(own).length > 0 ? [own] : [])];
  for (const override of toList(old.overrides).map(recordOf)) {
    const inner = convertOld(override, base);
    const excluded = stringsOf(override.excludedFiles).map(anywhere);
    const scope = { files: stringsOf(override.files).map(anywhere), ...(excluded.length > 0 && { ignores: excluded }) };
    configs.push(...inner.configs.map((config) => ({ ...scope, ...config })));
    dropped.push(...inner.dropped);
  }
  return { configs, dropped: [...new Set(dropped)] };
}
