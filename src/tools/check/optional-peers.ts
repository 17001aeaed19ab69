import { packageNameOf } from '../../stages/project/package-json';
import { optionalPeers, type Consumer } from '../consumer/consumer';
import { runProbe } from '../consumer/run-probe';
import type { Examination } from './examination';
import type { LoadedEntry } from './load';
import { notFound } from './load-findings';
import type { Finding } from './types';

/** The optional peer for want of which an entry fails to load. */
async function peerNeeded(
  { packed, options }: Examination,
  bare: Consumer,
  { loads }: LoadedEntry,
): Promise<string | undefined> {
  const reports = await Promise.all(loads.map((load) => runProbe(bare, load, options.timeout)));
  const missing = reports.flatMap(({ ending }) => (ending.how === 'threw' ? (notFound(ending)[0] ?? []) : []));
  return missing.map(packageNameOf).find((name) => optionalPeers(packed.manifest).includes(name));
}

/**
 * Loads the package as a consumer without the optional peers would. An entry such as `my-lib/react` may need its peer.
 * The main entry may not, and neither may all entries need the same one.
 */
export async function checkOptionalPeers(
  examination: Examination,
  entries: readonly LoadedEntry[],
): Promise<Finding[]> {
  const { bare } = examination;
  const tried = entries.filter(({ loads }) => loads.length > 0);
  const first = tried.find(({ entry }) => entry.subpath === '.') ?? tried[0];
  const name = bare && first && (await peerNeeded(examination, bare, first));
  if (!name) return [];
  const others = await Promise.all(
    tried.filter((one) => one !== first).map((one) => peerNeeded(examination, bare, one)),
  );
  const isEverywhere = others.every((one) => one === name);
  if (!isEverywhere && first.entry.subpath !== '.') return [];
  return [
    {
      kind: 'optional-peer',
      subject: name,
      severity: isEverywhere ? 'error' : 'warning',
      where: first.entry.specifier,
      problem: `fails to load without ${name}, which is an optional peer, and so is not installed with the package.`,
      remedy: `Load it with import() where it is used, or move that code to an entry of its own. If every consumer needs it, remove it from "peerDependenciesMeta".`,
    },
  ];
}
