import path from 'node:path';
import { globSync } from 'tinyglobby';
import { isScalar, parseDocument, visit } from 'yaml';
import type { JsonPath } from '../../../base/edit-json';
import { isFile } from '../../../base/paths';
import type { PackageJson } from '../../../stages/project/types';
import { isRecord, readJson } from '../../../base/read-text';
import type { Draft } from '../old/draft';
import { applySplices, type Splice } from '../../../base/shell';

/** Shell text in one of the package's files. */
export interface Script {
  where: string;
  /** Its key in package.json's `scripts`. */
  name?: string;
  text: string;
  change(splices: readonly Splice[]): void;
}

const FIELDS = ['scripts', 'husky', 'lint-staged', 'simple-git-hooks', 'gitHooks'];
const CONFIGS = ['.huskyrc*', 'husky.config.*', '.lintstagedrc*', 'lint-staged.config.*', '.simple-git-hooks.*'];

function stringsIn(value: unknown, at: JsonPath): [JsonPath, string][] {
  if (typeof value === 'string') return [[at, value]];
  if (Array.isArray(value)) return value.flatMap((item, index) => stringsIn(item, [...at, index]));
  return isRecord(value) ? Object.entries(value).flatMap(([key, item]) => stringsIn(item, [...at, key])) : [];
}

function inJson(draft: Draft, file: string, value: unknown, base: JsonPath): Script[] {
  return stringsIn(value, base).map(([at, text]) => ({
    where: `${draft.nameOf(file)}: ${at.join('.')}`,
    name: at[0] === 'scripts' ? String(at[1]) : undefined,
    text,
    change: (splices) => draft.editJson(file, [{ set: at, value: applySplices(text, splices) }]),
  }));
}

type Range = [start: number, end: number];

function scalarRanges(text: string): Range[] {
  const ranges: Range[] = [];
  visit(parseDocument(text), (key, node) => {
    if (key === 'key' || !isScalar(node) || typeof node.value !== 'string' || !node.range) return;
    const quote = node.type?.startsWith('QUOTE') ? 1 : 0;
    ranges.push([node.range[0] + quote, node.range[1] - quote]);
  });
  return ranges;
}

function literalRanges(code: string): Range[] {
  return [...code.matchAll(/\/\/.*|^\s*\/\*[^]*?\*\/|(["'`])((?:\$\{[^}]*\}|\\[^]|(?!\1)[^\\\n])*)\1/gm)]
    .filter((match) => match[1] !== undefined && !match[0].includes('\\'))
    .map(({ index, 0: { length } }) => [index + 1, index + length - 1]);
}

/** Scripts that stand in a file's text as they are. */
function inText(draft: Draft, file: string, rangesOf: (text: string) => Range[]): Script[] {
  const whole = draft.read(file);
  const all: Splice[] = [];
  return rangesOf(whole).map(([start, end]) => ({
    where: draft.nameOf(file),
    text: whole.slice(start, end),
    change(splices) {
      all.push(...splices.map((one) => ({ ...one, start: start + one.start, end: start + one.end })));
      draft.write(file, applySplices(whole, all));
    },
  }));
}

function inConfig(draft: Draft, file: string): Script[] {
  if (/\.[cm]?[jt]s$/.test(file)) return inText(draft, file, literalRanges);
  if (!/\.ya?ml$/.test(file) && /^\s*\{/.test(draft.read(file)))
    return inJson(draft, file, readJson(draft.root, file, { comments: true }), []);
  return inText(draft, file, scalarRanges);
}

/** The package's scripts and git hooks. */
export function scriptsOf(draft: Draft, folder: string, pkg: PackageJson): Script[] {
  const find = (patterns: string[]): string[] =>
    globSync(patterns, { cwd: folder, dot: true, expandDirectories: false })
      .sort()
      .map((file) => path.join(folder, file))
      .filter((file) => isFile(file) && !/\.(bak|orig)$/.test(file));
  return [
    ...FIELDS.flatMap((field) => inJson(draft, path.join(folder, 'package.json'), pkg[field], [field])),
    ...find(CONFIGS).flatMap((file) => inConfig(draft, file)),
    ...find(['.husky/*']).flatMap((file) => inText(draft, file, (text) => [[0, text.length]])),
  ];
}
