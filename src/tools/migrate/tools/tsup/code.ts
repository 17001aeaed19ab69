import { UserError } from '../../../../base/errors';
import { isRecord } from '../../../../base/read-text';
import { namedLevel, nodeEdition } from '../../../../stages/plan/syntax-level';
import type { Options } from '../../../../stages/project/options';
import type { PerOutput } from '../../../../stages/project/options/specs/per-output';
import { toList } from '../../../../stages/project/options/specs/spec';
import { has, hasJsx, type Survey } from '../../old/survey';
import type { OldOutput } from '../../old/types';
import type { Setup } from './types';

export const minifies = ({ values }: Setup): boolean =>
  Boolean(values.minify || values.minifyWhitespace || values.minifyIdentifiers || values.minifySyntax) &&
  values.minify !== 'dce-only';

/** Their `define` holds code. Ours holds values, and code under a key that starts with `@`. */
function asDefinition([key, code]: [string, unknown]): [string, unknown] {
  try {
    return [key, JSON.parse(String(code).replace(/^'([^'"\\]*)'$/, '"$1"'))];
  } catch {
    return [`@${key}`, code];
  }
}

export function defineOption(setup: Setup, found: Survey, outputs: readonly OldOutput[]): Options {
  const { tool, values, lose } = setup;
  const pairsOf = (value: unknown): [string, unknown][] =>
    Object.entries(isRecord(value) ? value : {}).filter(([, one]) => one !== undefined);
  // Both set it by themselves in code for browsers, but tsdown builds CommonJS for Node whatever the platform.
  const forBrowsers = outputs.filter(
    ({ format }) => values.platform === 'browser' && (tool === 'tsup' || format !== 'cjs'),
  );
  const setsEnv = values.replaceNodeEnv || forBrowsers.length > 0;
  const usual = setsEnv && has(found, /\bNODE_ENV\b/) ? (minifies(setup) ? 'production' : 'development') : undefined;
  const define = Object.fromEntries([
    ...pairsOf({ 'process.env.NODE_ENV': usual }),
    ...pairsOf(values.define).map(asDefinition),
    ...pairsOf(values.env).flatMap(([name, value]) => [
      [`process.env.${name}`, value],
      ...(has(found, /\bimport\.meta\.env\b/) ? [[`import.meta.env.${name}`, value]] : []),
    ]),
  ]) as Record<string, unknown>;
  const isGiven = [...pairsOf(values.env), ...pairsOf(values.define)].some(([key]) => /\bNODE_ENV$/.test(key));
  if (usual && !isGiven && !values.replaceNodeEnv && forBrowsers.length < outputs.length)
    lose(
      `NODE_ENV is now "${usual}" in CommonJS too, as it was in the other formats.`,
      'To have it read as the code runs, take it out of "define".',
    );
  if (has(found, /\bTSUP_FORMAT\b/))
    lose(
      'the sources read TSUP_FORMAT, which tsx-pack does not define.',
      'Build each format in a profile, with a "define" of its own.',
    );
  return Object.keys(define).length > 0 ? { define } : {};
}

/** The text around the code, for each format. */
export function textOption(
  { tool, values, lose }: Setup,
  key: 'banner' | 'footer',
  outputs: readonly OldOutput[],
): Options {
  const written = values[key];
  const texts = [...new Set(outputs.map(({ format }) => format))].map((format): [string, string] => {
    const value: unknown =
      typeof written === 'function'
        ? written({ format: tool === 'tsdown' && format === 'esm' ? 'es' : format })
        : written;
    if (isRecord(value) && (value.css || value.dts)) lose(`"${key}" now applies to JavaScript only.`);
    const text = isRecord(value) ? value.js : value;
    return [format, typeof text === 'string' ? text : ''];
  });
  const [first = ''] = texts.map(([, text]) => text);
  if (texts.every(([, text]) => text === '')) return {};
  let option: PerOutput<string> = texts.every(([, text]) => text === first) ? first : Object.fromEntries(texts);
  // A command gets its shebang from the build.
  if (key === 'banner' && first.startsWith('#!'))
    option = { ...(typeof option === 'string' ? { default: option } : option), bin: first.replace(/^#!.*\n?/, '') };
  return { [key]: option };
}

/** The syntax that the tool was to keep within. */
function targetOf({ tool, project, values }: Setup): string {
  const node = nodeEdition(project);
  const usual =
    tool === 'tsup' ? (project.tsconfig.compilerOptions.target ?? 'node16') : node ? `es${node[2]}` : 'esnext';
  return values.target === false
    ? 'esnext'
    : toList(values.target ?? usual)
        .join(',')
        .toLowerCase();
}

/** The edition that the tool's outputs were free to use. A list of engines sets no bound by year. */
export function editionOf(setup: Setup): number | undefined {
  try {
    const level = namedLevel(targetOf(setup));
    return 'year' in level ? level.year : Infinity;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** The syntax level, where ours would not be the same by itself. */
export function syntaxOption(setup: Setup): Options {
  const { project, values, lose } = setup;
  const { target } = project.tsconfig.compilerOptions;
  const isForNode = (values.platform ?? 'node') === 'node';
  const node = nodeEdition(project);
  const syntax = targetOf(setup);
  const ours = project.browsers ? undefined : isForNode && node ? `es${node[2]}` : (target ?? 'es2020');
  try {
    namedLevel(syntax);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    lose(
      `"target" was not carried over: ${error.problem}`,
      'Set "syntax" to an edition or engines, as es2020 or node18.',
    );
    return {};
  }
  return syntax === ours ? {} : { syntax };
}

export function jsxOptions({ tool, project, values }: Setup, found: Survey): Options {
  if (!hasJsx(found)) return {};
  const { jsx, jsxFactory } = project.tsconfig.compilerOptions;
  if (values.jsx === 'automatic' || typeof values.jsxImportSource === 'string')
    return { jsx: 'react-jsx', jsxImportSource: values.jsxImportSource as string | undefined };
  // esbuild compiles JSX even where the tsconfig preserves it, and to `React.createElement` unless told otherwise.
  const usual =
    tool === 'tsup' && !jsx?.startsWith('react-jsx') && jsx !== 'react'
      ? (jsxFactory ?? 'React.createElement')
      : undefined;
  return {
    jsx: (values.jsxFactory as string | undefined) ?? usual,
    jsxFragment: values.jsxFragment as string | undefined,
  };
}
