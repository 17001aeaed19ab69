import { UserError } from '../../base/errors';
import type { Project } from '../project';
import { yearOf } from '../project/compiler-defaults';
import type { SyntaxLevel, Target } from './types';

/** The first Node that has all the syntax of an edition, newest first. */
const NODE_EDITIONS: readonly [major: number, minor: number, year: number][] = [
  [23, 0, 2025],
  [20, 0, 2024],
  [16, 11, 2022],
  [15, 0, 2021],
  [14, 0, 2020],
  [10, 0, 2019],
  [8, 0, 2017],
  [7, 0, 2016],
  [6, 0, 2015],
  [0, 10, 5],
];

/** The edition of the oldest Node that `engines.node` allows. Undefined where it sets no floor. */
export function nodeEdition({ pkg }: Pick<Project, 'pkg'>): (typeof NODE_EDITIONS)[number] | undefined {
  const range = pkg.engines?.node;
  if (range === undefined) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only Node targets need it
  const minVersion = require('semver/ranges/min-version') as typeof import('semver').minVersion;
  let oldest;
  try {
    oldest = minVersion(range, { loose: true });
  } catch (cause) {
    const problem = `engines.node cannot be ${JSON.stringify(range)}.`;
    throw new UserError('package.json', problem, 'Make it a range of versions, such as ">=20".', { cause });
  }
  return oldest
    ? NODE_EDITIONS.find(([major, minor]) => (oldest.major - major || oldest.minor - minor) >= 0)
    : undefined;
}

const ENGINE = /^(chrome|edge|firefox|ie|ios|node|opera|safari)(\d+(?:\.\d+){0,2})$/;

/** What the `syntax` option names: an edition, or the oldest engines. Beside engines, an edition stands for its Node. */
export function namedLevel(syntax: string): SyntaxLevel {
  const words = syntax.toLowerCase().split(/\s*,\s*/);
  const only = words.length === 1 ? yearOf(words[0]) : undefined;
  if (only !== undefined) return { year: only };
  const browsers = words.flatMap((word) => {
    const year = yearOf(word);
    if (year === Infinity) return [];
    const node = year === undefined ? undefined : NODE_EDITIONS.find((edition) => edition[2] <= year);
    const [, name, version = ''] = ENGINE.exec(node ? `node${node[0]}.${node[1]}` : word) ?? [];
    if (name === 'node') return `node ${[...version.split('.'), 0, 0].slice(0, 3).join('.')}`;
    if (name) return `${name === 'ios' ? 'ios_saf' : name} ${version}`;
    throw new UserError('--syntax', `"${word}" is no edition or engine.`, 'Write it as es2020, node18 or safari14.1.');
  });
  return { browsers };
}

/** The level of every output for a target that is neither `modern` nor `legacy`. */
export function usualLevel(project: Project, target: Target): SyntaxLevel {
  const { browsers, tsconfig } = project;
  const node = target === 'node' ? nodeEdition(project) : undefined;
  // The newest browsers must not bring syntax that the oldest supported Node lacks.
  if (browsers) return { browsers: node ? [...browsers, `node ${node[0]}.${node[1]}.0`] : browsers };
  return { year: node?.[2] ?? yearOf(tsconfig.compilerOptions.target) ?? 2020 };
}
