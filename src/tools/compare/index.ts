import { isDeclaration } from '../../base/file-kinds';
import { checkSpecs } from '../../stages/project/options/specs/proof';
import type { PackageJson } from '../../stages/project/types';
import { install, type Consumer } from '../consumer/consumer';
import { pack, type Packed } from '../consumer/pack';
import { refusePlugNPlay } from '../consumer/plug-n-play';
import { withScratch } from '../consumer/scratch';
import { forcedTypeScript } from '../consumer/typescript-version';
import { withEarlier } from './earlier';
import { compareEntries } from './entries';
import { comparePaths } from './paths';
import { Release, type Loading, type Pair } from './release';
import { compareRequirements, compareSyntax } from './requirements';
import { compareScripts } from './scripts';
import { compareSizes } from './sizes';
import type { Changes, Comparison, Difference } from './types';
import { judgeVersion } from './version';

export { NotCompared, type Comparison, type Difference, type SizeChange } from './types';
export { judgeVersion } from './version';

/** One difference for one cause: an export that is gone is gone from the globals and the declarations too. */
function distinct(differences: readonly Difference[]): Difference[] {
  const told = new Set<string>();
  return differences.filter(({ kind, subject, breaks }) => {
    const member = kind === 'global' ? /\.(.*)/.exec(subject)?.[1] : undefined;
    const name = kind === 'type' || kind === 'declaration' ? subject : member;
    const [, ofDefault] = /^(?:(.*)#)?default$/.exec(name ?? '') ?? [undefined, ''];
    const causes = [`${kind}:${subject}`, `export:${name}`, `default-export:${ofDefault ?? '.'}`];
    if (causes.some((cause) => told.has(cause))) return false;
    if (breaks || kind !== 'default-export') told.add(`${kind}:${subject}`);
    return true;
  });
}

async function compare(pair: Pair, twin: () => Consumer, edition?: number): Promise<Comparison> {
  const { earlier, current } = pair;
  const [entries, scripts] = await Promise.all([compareEntries(pair), compareScripts(pair)]);
  const hasTypes = [...earlier.packed.files].some(isDeclaration);
  const forced = hasTypes ? forcedTypeScript() : undefined;
  const parts: Changes[] = [
    comparePaths(pair),
    ...entries,
    { differences: forced ? [{ ...forced, kind: 'uncompared', subject: 'types', breaks: false }] : [], additions: [] },
    ...(hasTypes && !forced ? (await import('./declarations')).compareDeclarations(pair, twin(), entries) : []),
    { differences: [...scripts, ...compareSyntax(pair, edition), ...compareRequirements(pair)], additions: [] },
  ];
  const found = {
    earlier: { name: `${earlier.packed.manifest.name}`, version: earlier.version },
    version: current.version,
    differences: distinct(parts.flatMap(({ differences }) => differences)),
    additions: [...new Set(parts.flatMap(({ additions }) => additions))],
  };
  return { ...found, sizes: compareSizes(pair), bump: judgeVersion(found).bump };
}

/**
 * Compares the package, as it would be packed now, with an earlier release, as a consumer meets the two. It builds
 * nothing. `spec` is a version, a tag, or the path of a tarball or a folder. It rejects with `NotCompared` when the
 * registry has no release, or cannot be reached. `edition` is the year of the syntax that the earlier release was built
 * for, if that is known.
 */
export async function compareWithRelease(
  project: { root: string; pkg: PackageJson },
  spec: string,
  { skip, timeout = checkSpecs.timeout.default, edition }: Partial<Loading> & { edition?: number } = {},
): Promise<Comparison> {
  const { root, pkg } = project;
  refusePlugNPlay(root);
  const packed = await pack(root, pkg);
  return withScratch((scratch) =>
    withEarlier(project, spec, scratch, (earlier) => {
      const installed = (one: Packed): Release =>
        new Release(one, install(scratch, one, { from: [one.folder, root] }), { skip, timeout });
      return compare(
        { earlier: installed(earlier), current: installed(packed) },
        () => install(scratch, earlier, { from: [earlier.folder, root] }),
        edition,
      );
    }),
  );
}
