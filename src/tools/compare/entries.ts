import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { subset, validRange } from 'semver';
import { groupBy } from '../../base/group-by';
import type { Env } from '../../stages/plan/types';
import type { Exported } from '../consumer/describe-value';
import { REQUIRES_MODULES } from '../consumer/run-probe';
import { subpathFor, type Subpath } from '../consumer/subpaths';
import { lossesBetween, ownNames, type Loss } from './exported';
import { CONSUMERS } from './paths';
import { exportSubject, type Pair, type Release } from './release';
import type { Changes, Difference } from './types';

type Way = keyof typeof CONSUMERS;

/** What one kind of consumer gets from one release. */
interface View {
  file: string;
  isModule: boolean;
  /** Without kinds, if it was only read. Undefined if it could be neither loaded nor read. */
  exported?: Exported;
  /** Why it did not load. */
  failure?: string;
}

async function viewOf(release: Release, request: string, way: Way, env: Env): Promise<View | undefined> {
  const { packed, consumer, code } = release;
  const file = release.fileFor(request, [...CONSUMERS[way], env]);
  if (!file) return undefined;
  const read = code.exportsOf(file);
  const view: View = { file, isModule: read !== undefined };
  if (read && !read.partial) view.exported = { shape: 'namespace', kind: 'object', names: read.names, kinds: [] };
  if (!release.mayLoad(request, file)) return view;
  // Node takes a bundler's file by its path. Where it cannot, the names in the file's text have to do.
  const located = path.join(consumer.packageDir, file);
  const byPath = read ? pathToFileURL(located).href : located;
  const { ending } = await release.load({
    specifier: way === 'bundler' ? byPath : subpathFor(packed, request).specifier,
    loader: way === 'bundler' ? (read ? 'import' : 'require') : way,
    env,
    conditions: [env],
  });
  if (ending.how === 'loaded') return { ...view, exported: ending };
  const failure = ending.how === 'threw' ? ending.message.split('\n')[0] : `it ${ending.how}`;
  return {
    ...view,
    failure: failure?.replaceAll(consumer.packageDir + path.sep, '').replaceAll(consumer.root + path.sep, ''),
  };
}

function lossesFor({ earlier }: Pair, way: Way, before: View, after: View): Loss[] {
  const loss = (problem: string, remedy: string): Loss[] => [{ name: '', breaks: true, problem, remedy }];
  // What never worked cannot break.
  if (way !== 'bundler' && before.failure && !before.isModule) return [];
  if (way !== 'bundler' && !before.failure && after.failure) {
    return loss(`it no longer loads (${after.failure})`, 'Mend that; tsx-pack check says how.');
  }
  const engines = validRange(earlier.packed.manifest.engines?.node ?? '*') ?? '*';
  if (way === 'require' && !before.isModule && after.isModule && !subset(engines, REQUIRES_MODULES)) {
    return loss(
      'it was CommonJS, and is now an ES module, which older versions of Node refuse',
      'Publish a CommonJS build too.',
    );
  }
  if (!before.exported || !after.exported) return [];
  return lossesBetween(before.exported, after.exported).map((one) => {
    // Node gives every CommonJS file a default export, though its author may never have meant one.
    const isUnmeant =
      way === 'import' &&
      !before.isModule &&
      before.exported?.kinds[before.exported.names.indexOf('default')] === 'object';
    return one.name === 'default' && isUnmeant && !after.exported?.names.includes('default')
      ? {
          ...one,
          breaks: false,
          problem: 'a default import gave the whole CommonJS module, and now fails',
          remedy: 'Add a default export that holds the others, if consumers import it so.',
        }
      : one;
  });
}

export interface EntryChanges extends Changes {
  subpath: string;
  /** What the earlier release exported to any consumer. Undefined unless each of its files could be loaded. */
  earlierNames?: ReadonlySet<string>;
}

async function compareEntry(pair: Pair, { subpath, specifier }: Subpath): Promise<EntryChanges> {
  const releases = [pair.earlier, pair.current];
  const ways = (Object.keys(CONSUMERS) as Way[]).flatMap((way) =>
    (['production', 'development'] as const).map((env) => ({ way, env })),
  );
  const filesFor = (way: Way, env: Env): (string | undefined)[] =>
    releases.map((release) => release.fileFor(subpath, [...CONSUMERS[way], env]));
  const worthLoading = ways.filter(({ way, env }) => {
    const files = filesFor(way, env);
    if (files.includes(undefined)) return false;
    if (env === 'development') return `${files}` !== `${filesFor(way, 'production')}`;
    return way !== 'bundler' || `${files}` !== `${filesFor('import', env)}`;
  });
  const seen = await Promise.all(
    worthLoading.map(async ({ way, env }) => {
      const [before, after] = await Promise.all(releases.map((release) => viewOf(release, subpath, way, env)));
      const label = `${way === 'bundler' ? 'bundlers' : way}${env === 'development' ? ' in development' : ''}`;
      return { label, before, after, losses: before && after ? lossesFor(pair, way, before, after) : [] };
    }),
  );

  const losses = seen.flatMap(({ label, losses }) => losses.map((loss) => ({ ...loss, label })));
  const differences = [...groupBy(losses, ({ name }) => name)].flatMap(([name, some]): Difference[] => {
    const worst = some.find(({ breaks }) => breaks) ?? some[0];
    if (!worst) return [];
    const labels = some.filter(({ problem }) => problem === worst.problem).map(({ label }) => label);
    return [
      {
        kind: name === '' ? 'subpath' : name === 'default' ? 'default-export' : 'export',
        subject: name === '' || name === 'default' ? subpath : exportSubject(subpath, name),
        breaks: worst.breaks,
        where: specifier,
        problem: `${labels.length < seen.length || name === 'default' ? `for ${labels.join(' and ')}, ` : ''}${worst.problem}.`,
        remedy: worst.remedy,
      },
    ];
  });
  const failure = seen.find(({ before }) => before?.failure)?.before?.failure;
  if (failure && !seen.some(({ before }) => before?.exported)) {
    differences.push({
      kind: 'uncompared',
      subject: subpath,
      breaks: false,
      where: specifier,
      problem: `${pair.earlier.version} does not load (${failure}), so its exports were not compared.`,
      remedy: 'If it lacks a dependency, install that here, or name the release by its version.',
    });
  }
  const compared = seen.flatMap(({ before, after }) =>
    before?.exported && after?.exported ? [[before.exported, after.exported] as const] : [],
  );
  const had = new Set(compared.flatMap(([before]) => before.names));
  const added = compared.flatMap(([, after]) => ownNames(after)).filter((name) => !had.has(name) && name !== 'default');
  return {
    subpath,
    differences,
    additions: added.map((name) => exportSubject(subpath, name)),
    ...(seen.length > 0 && compared.length === seen.length && { earlierNames: had }),
  };
}

/** Loads each entry of both releases by `require`, by `import` and as a bundler would, and compares the exports. */
export function compareEntries(pair: Pair): Promise<EntryChanges[]> {
  return Promise.all(pair.earlier.entries.map((entry) => compareEntry(pair, entry)));
}
