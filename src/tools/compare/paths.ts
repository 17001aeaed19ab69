import { isDeclaration } from '../../base/file-kinds';
import { isRecord } from '../../base/read-text';
import { binsOf, cleanPath, promisedFiles } from '../consumer/manifest';
import { NODE_CONDITIONS } from '../consumer/run-probe';
import { exportMap, subpathFor, type Subpath } from '../consumer/subpaths';
import { listNames } from '../shared/list-names';
import type { Pair, Release } from './release';
import type { Changes, Difference } from './types';

/** The kinds of consumer that nearly every package meets, with the conditions that each sets. */
export const CONSUMERS = {
  require: [...NODE_CONDITIONS, 'require'],
  import: [...NODE_CONDITIONS, 'import'],
  bundler: ['browser', 'module', 'import'],
} as const;

/** These choose among the usual consumers, or belong to the package's own tools. Other conditions name a platform. */
const USUAL =
  /^(default|import|require|module|module-sync|node|node-addons|types(@.*)?|development|production)$|source/;
/** Fields that lead some tool to a file of its own, and what goes by each. */
const FIELDS = {
  main: 'tools that do not read "exports"',
  module: 'bundlers that do not read "exports"',
  browser: 'bundlers that do not read "exports"',
  'react-native': 'React Native',
  style: 'CSS tools',
  unpkg: 'unpkg',
  jsdelivr: 'jsDelivr',
};

function conditionsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(conditionsIn);
  return Object.entries(isRecord(value) ? value : {}).flatMap(([key, inner]) =>
    inner === null ? [] : [key, ...conditionsIn(inner)],
  );
}

function platformsOf({ packed }: Release, { key }: Subpath): string[] {
  const conditions = key === undefined ? [] : conditionsIn(exportMap(packed.manifest)?.[key]);
  return [...new Set(conditions)].filter((one) => !USUAL.test(one));
}

/** Whether any consumer gets a file for the request. */
function offers(release: Release, request: string): boolean {
  const platforms = platformsOf(release, subpathFor(release.packed, request));
  return Object.values(CONSUMERS).some((some) =>
    release.fileFor(request, [...some, ...platforms, 'types', 'production']),
  );
}

function lostConditions({ earlier, current }: Pair, entry: Subpath): Difference[] {
  const { subpath, specifier: where } = entry;
  const lost = (condition: string, breaks: boolean, problem: string, remedy: string): Difference[] => [
    { kind: 'condition', subject: `${subpath}#${condition}`, breaks, where, problem, remedy },
  ];
  const ofUsual = Object.entries(CONSUMERS).flatMap(([name, conditions]) => {
    const gets = (release: Release): boolean =>
      ['development', 'production'].every((env) => release.fileFor(subpath, [...conditions, env]));
    if (!gets(earlier) || gets(current)) return [];
    const [whom, condition] = name === 'bundler' ? ['a bundler for browsers', 'default'] : [name, name];
    return lost(name, true, `${whom} no longer finds it.`, `Give exports["${subpath}"] a "${condition}" condition.`);
  });
  const kept = platformsOf(current, subpathFor(current.packed, subpath));
  const ofPlatforms = platformsOf(earlier, entry).flatMap((platform) => {
    const [before, after] = [earlier, current].map(
      (release) => release.fileFor(subpath, [platform, 'import']) ?? release.fileFor(subpath, [platform, 'require']),
    );
    if (kept.includes(platform) || !before || before === after) return [];
    const problem = `the "${platform}" condition is gone. It gave ${before}, and those consumers now get ${after ?? 'nothing'}.`;
    return lost(platform, !after, problem, `Put "${platform}" back in exports["${subpath}"].`);
  });
  return [...ofUsual, ...ofPlatforms];
}

function lostFields({ earlier, current }: Pair): Difference[] {
  return Object.entries(FIELDS).flatMap(([field, whom]): Difference[] => {
    const value = earlier.packed.manifest[field];
    if (!value || current.packed.manifest[field]) return [];
    if (typeof value === 'string' && cleanPath(value).replace(/\.js$/, '') === 'index') return [];
    const [problem, remedy] = [`"${field}" is gone, which matters to ${whom}.`, `Put "${field}" back.`];
    return [{ kind: 'condition', subject: field, breaks: false, where: 'package.json', problem, remedy }];
  });
}

/** Files that consumers could name by their paths, in an import or in the URL of a CDN. */
function lostFiles({ earlier, current }: Pair, told: ReadonlySet<string | undefined>): Difference[] {
  const { manifest, files } = earlier.packed;
  const bins = binsOf(manifest).map(([, file]) => file);
  const promised = promisedFiles(manifest);
  const byUrl = promised.flatMap(({ place: [field], file }) =>
    /^(unpkg|jsdelivr|umd:main)$/.test(`${field}`) && files.has(file) ? file : [],
  );
  const open = earlier.openFiles.filter((file) => !bins.includes(file) && !told.has(file));
  const gone = [...new Set([...open, ...byUrl])].filter(
    (file) => !current.packed.files.has(file) && !offers(current, `./${file}`),
  );
  const hidden = open.filter((file) => !gone.includes(file) && !offers(current, `./${file}`));
  // A file that only the package's own code or declarations lead to was probably never meant for consumers.
  const isInner = (file: string): boolean =>
    isDeclaration(file) ||
    file.endsWith('/package.json') ||
    (earlier.imported.has(file) && !promised.some((one) => one.file === file));
  const inner = gone.filter(isInner);
  const lost = (subject: string, breaks: boolean, where: string, problem: string, remedy: string): Difference => ({
    kind: 'file',
    ...{ subject, breaks, where, problem, remedy },
  });
  const again = 'Publish it under that name again.';
  const closes = `"exports" hides files that consumers could import by their paths: ${listNames(hidden)}.`;
  const inside = `inner files are gone, which consumers could import by their paths: ${listNames(inner)}.`;
  return [
    ...gone
      .filter((file) => !isInner(file))
      .map((file) => lost(file, true, file, 'is gone, and consumers could name it by its path.', again)),
    ...(hidden.length > 0
      ? [lost('hidden', true, 'package.json', closes, 'Add them to "exports", or add "./*": "./*".')]
      : []),
    ...(inner.length > 0
      ? [
          lost(
            'inner',
            false,
            `${manifest.name}`,
            inside,
            'Name in "entries" those that consumers are known to import.',
          ),
        ]
      : []),
  ];
}

/** Subpaths, conditions, commands and files that are gone, and the subpaths and commands that are new. */
export function comparePaths(pair: Pair): Changes {
  const { earlier, current } = pair;
  const offered = earlier.entries.filter(({ subpath }) => offers(earlier, subpath));
  const gone = offered.filter(({ subpath }) => !offers(current, subpath));
  const [hadCommands = [], hasCommands = []] = [earlier, current].map(({ packed }) =>
    binsOf(packed.manifest).flatMap(([command, file]) => (packed.files.has(file) ? command : [])),
  );
  const told = new Set(
    gone.flatMap(({ subpath }) => Object.values(CONSUMERS).map((one) => earlier.fileFor(subpath, one))),
  );
  return {
    differences: [
      ...gone.map(({ subpath, specifier }): Difference => ({
        kind: 'subpath',
        subject: subpath,
        breaks: true,
        where: specifier,
        problem: 'can no longer be imported.',
        remedy: `Offer "${subpath}" in "exports" again, and publish its file.`,
      })),
      ...offered.filter((entry) => !gone.includes(entry)).flatMap((entry) => lostConditions(pair, entry)),
      ...lostFields(pair),
      ...hadCommands
        .filter((command) => !hasCommands.includes(command))
        .map((command): Difference => ({
          kind: 'command',
          subject: command,
          breaks: true,
          where: 'package.json',
          problem: `the command ${command} is gone.`,
          remedy: 'Put it back in "bin".',
        })),
      ...lostFiles(pair, told),
    ],
    additions: [
      ...current.entries.flatMap(({ subpath, specifier }) =>
        subpath !== './package.json' && offers(current, subpath) && !offers(earlier, subpath) ? specifier : [],
      ),
      ...hasCommands.filter((command) => !hadCommands.includes(command)).map((command) => `the command ${command}`),
    ],
  };
}
