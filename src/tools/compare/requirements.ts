import path from 'node:path';
import { parse, type ecmaVersion } from 'acorn';
import { Range, SemVer, validRange } from 'semver';
import { groupBy } from '../../base/group-by';
import { readText } from '../../base/read-text';
import { nodeEdition } from '../../stages/plan/syntax-level';
import { toList } from '../../stages/project/options/specs/spec';
import { optionalPeers } from '../consumer/consumer';
import { listNames } from '../shared/list-names';
import { CONSUMERS } from './paths';
import type { Pair, Release } from './release';
import type { Difference } from './types';

const EDITIONS: readonly Extract<ecmaVersion, number>[] = [
  5, 2015, 2016, 2017, 2018, 2019, 2020, 2021, 2022, 2023, 2024, 2025, 2026,
];

/** The first edition of the language in which a file parses. Bundlers take imports and exports at any level. */
function editionOf(text: string): number {
  // A change inside a string or a comment does no harm here.
  const plain = text.replace(/\bimport(?=\s*[(.])/g, '_import').replace(/\bexport\s*\*\s*as\s+[\w$]+/g, 'export *');
  const parses = (ecmaVersion: (typeof EDITIONS)[number], sourceType: 'module' | 'script'): boolean => {
    try {
      return Boolean(parse(plain, { ecmaVersion, sourceType, allowHashBang: true, allowReturnOutsideFunction: true }));
    } catch {
      return false;
    }
  };
  return EDITIONS.find((edition) => parses(edition, 'module') || parses(edition, 'script')) ?? 0;
}

/** The edition that a file needs, with all that it imports. */
function editionsIn({ packed, code }: Release): (file: string) => number {
  const known = new Map<string, number>();
  const own = (file: string): number => {
    if (!known.has(file)) known.set(file, code.scan(file) ? editionOf(readText(path.join(packed.folder, file))) : 0);
    return known.get(file) ?? 0;
  };
  return (file) => [...code.reach([file])].reduce((most, one) => Math.max(most, own(one)), 0);
}

/** A file may happen to need less than the `edition` that it was built for, so a rise within that is no difference. */
export function compareSyntax({ earlier, current }: Pair, edition = 0): Difference[] {
  const [before, after] = [editionsIn(earlier), editionsIn(current)];
  const ofEntries = earlier.entries.flatMap(({ subpath }) =>
    Object.values(CONSUMERS).map((conditions) =>
      [earlier, current].map((release) => release.fileFor(subpath, [...conditions, 'production'])),
    ),
  );
  const ofOthers = [...earlier.packed.files].filter(
    (file) =>
      !earlier.imported.has(file) &&
      current.packed.files.has(file) &&
      (earlier.openFiles.includes(file) || /\b(umd|iife|global)\b/.test(file)),
  );
  const risen = [...ofEntries, ...ofOthers.map((file) => [file, file])].flatMap(([was, file]) =>
    was && file && before(was) > 0 && after(file) > Math.max(before(was), edition)
      ? [{ file, from: before(was), to: after(file) }]
      : [],
  );
  const { manifest } = earlier.packed;
  const promised = validRange(manifest.engines?.node ?? 'none') ? (nodeEdition({ pkg: manifest })?.[2] ?? 0) : 0;
  return [...groupBy(risen, ({ from, to }) => `ES${from} to ES${to}`)].map(([rise, some]): Difference => {
    const files = [...new Set(some.map(({ file }) => file))];
    const { from = 5, to = 5 } = some[0] ?? {};
    const breaks = to > promised;
    const runs = breaks ? '' : ' Every Node that "engines" allowed runs that, but older browsers and tools may not.';
    return {
      kind: 'syntax',
      subject: `ES${from}-ES${to}`,
      breaks,
      where: listNames(files),
      problem: `the syntax level rose from ${rise}.${runs}`,
      remedy: from === 5 ? 'Set "legacy": true.' : `Set "target": "es${from}" in tsconfig.json.`,
    };
  });
}

/** A version that the first range allows and the second does not. If there is one, one lies at a bound of either. */
export function droppedVersion(before: string, after: string): string | undefined {
  if (!validRange(before, true) || !validRange(after, true)) return undefined;
  const [was, is] = [new Range(before, true), new Range(after, true)];
  const bounds = [...was.set, ...is.set]
    .flat()
    .flatMap(({ semver }) =>
      semver instanceof SemVer ? [0, 1].map((step) => `${semver.major}.${semver.minor}.${semver.patch + step}`) : [],
    );
  return [...bounds, '0.0.0'].find((version) => was.test(version) && !is.test(version));
}

/** Narrower `engines`, `os` or `cpu`, and peers that are new, narrower or no longer optional. */
export function compareRequirements(pair: Pair): Difference[] {
  const [before, after] = [pair.earlier.packed.manifest, pair.current.packed.manifest];
  const differs = (kind: 'engines' | 'peer', subject: string, problem: string, remedy: string): Difference[] => [
    { kind, subject, breaks: true, where: 'package.json', problem, remedy },
  ];
  const ofEngines = Object.entries(after.engines ?? {}).flatMap(([name, range]) => {
    const was = before.engines?.[name];
    const dropped = droppedVersion(was ?? '*', range);
    if (!dropped) return [];
    if (!was) return differs('engines', name, `engines.${name} is new, and allows only "${range}".`, 'Remove it.');
    return differs(
      'engines',
      name,
      `engines.${name} went from "${was}" to "${range}", which leaves out ${dropped}.`,
      `Allow "${was}" again.`,
    );
  });
  const ofPlatforms = ['os', 'cpu', 'libc'].flatMap((field) => {
    const [was = [], is = []] = [before, after].map((one) => toList(one[field]).map(String));
    const allows = (list: string[], name: string): boolean =>
      !list.includes(`!${name}`) && (list.includes(name) || list.every((one) => one.startsWith('!')));
    const names = [...was, ...is, 'any other'].map((one) => one.replace(/^!/, ''));
    const dropped = names.find((name) => allows(was, name) && !allows(is, name));
    return dropped ? differs('engines', field, `"${field}" now leaves out ${dropped}.`, 'Allow it again.') : [];
  });
  const [wereOptional, areOptional] = [optionalPeers(before), optionalPeers(after)];
  const ofPeers = Object.entries(after.peerDependencies ?? {}).flatMap(([name, range]) => {
    const was = before.peerDependencies?.[name];
    const optional = 'Make it optional in "peerDependenciesMeta", or a dependency.';
    if (!areOptional.includes(name) && !after.dependencies?.[name]) {
      if (wereOptional.includes(name))
        return differs('peer', name, `the peer ${name} is no longer optional.`, optional);
      if (was === undefined)
        return differs('peer', name, `${name} is a new peer, which consumers must have.`, optional);
    }
    const dropped = was === undefined ? undefined : droppedVersion(was, range);
    if (!dropped) return [];
    return differs(
      'peer',
      name,
      `the peer ${name} went from "${was}" to "${range}", which leaves out ${dropped}.`,
      `Allow "${was}" again.`,
    );
  });
  return [...ofEngines, ...ofPlatforms, ...ofPeers];
}
