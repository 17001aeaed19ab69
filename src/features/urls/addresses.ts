import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { OutputFile } from '../../base/outputs';
import { isFolder, isWithin, specifierFor, statOf } from '../../base/paths';
import type { JobContext } from '../../stages/bundle/job/context';
import { findInstalled, packageNameOf } from '../../stages/project/package-json';
import { apartPlaceOf, placeOf } from './places';
import type { Reference } from './reference';
import { isPlainScript, shipScript } from './scripts';
import { isListed, pathOf, targetOf, type Target } from './target';

/** What one job makes of its references. `chunk` is the absolute path of the output that holds one. */
export interface Addresses {
  /** Ships the target, and gives the address that leads there. */
  of(reference: Reference, chunk: string): string;
  /** Warns of an address that stays as it is, unless it leads to something all the same. */
  check(reference: Reference, chunk: string): void;
}

const ASSETS = 'ship it with "assets"';
const LEAVE = 'To leave it as it is, put /* @vite-ignore */ before the path.';

function relativeUrl(from: string, to: string, written: string): string {
  const escaped = specifierFor(from, to).replace(/[%#?\\\t\n]| $/g, encodeURIComponent);
  const [, body = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(written) ?? [];
  const namesFolder = /(^|\/)\.{0,2}$/.test(body);
  return (namesFolder ? `${escaped.replace(/^\.\/\.(\.?)$/, '.$1')}/` : escaped) + suffix;
}

function complaint({ address, isComputed }: Reference, { kind }: Target): { problem: string; remedy: string } {
  if (isComputed) {
    const remedy = `Name each file in a new URL() of its own, or ship them with "assets". ${LEAVE}`;
    return { problem: 'the path of this URL is computed, so no file is shipped for it.', remedy };
  }
  return kind === 'folder'
    ? { problem: `"${address}" is a folder, which is not shipped.`, remedy: `Name each file, or ${ASSETS}. ${LEAVE}` }
    : { problem: `"${address}" was not found, so it is not shipped.`, remedy: `Mend the path, or ${ASSETS}. ${LEAVE}` };
}

async function copyOf(context: JobContext, file: string, place: string): Promise<OutputFile[]> {
  const content = readFileSync(file);
  // A plain copy would lose the files that the stylesheet itself points at.
  if (file.endsWith('.css') && /@import|url\(|image-set\(/i.test(content.toString())) {
    const files = await (await import('../styles/render')).stylesheetFiles(context, [file], place);
    return files.map((one) => (one.kind === 'style' ? { ...one, kind: 'asset' } : one));
  }
  return [{ path: place, content, kind: 'asset', executable: Boolean((statOf(file)?.mode ?? 0) & 0o100) }];
}

export async function addressesFor(context: JobContext, references: readonly Reference[]): Promise<Addresses> {
  const { project, plan } = context;
  const assets = project.options.assets ? await (await import('../assets')).assetOutputs(context) : [];
  const made = [
    ...assets.map((asset) => asset.path),
    ...[...plan.switches, ...plan.jobs.flatMap((job) => job.entries)].map(({ file }) => file),
  ];
  const targets = new Map<Reference, Target>();
  const scripts = new Map<string, () => string>();
  for (const reference of references) {
    const target = targetOf(context, reference);
    targets.set(reference, target);
    if (target.kind === 'script' && !reference.isComputed && !isPlainScript(context, target.file))
      scripts.set(target.file, await shipScript(context, target.file));
  }

  function copy(file: string): string {
    const usual = placeOf(context, file);
    // With its steps, `assets` may make something else of the file, and the address has always led there.
    if (assets.some((asset) => asset.path === usual) || usual === file) return usual;
    const place = made.includes(usual) ? apartPlaceOf(context, file) : usual;
    context.addInput(file);
    context.once(`urls:copy:${place}`, () => context.onFinish(() => copyOf(context, file, place)));
    return place;
  }

  const hasAssetsAt = (start: string): boolean => assets.some((asset) => asset.path.startsWith(start));

  function check(reference: Reference, chunk: string): void {
    const { address, isComputed, importer, where } = reference;
    const target = targets.get(reference) ?? targetOf(context, reference);
    const reached = pathOf(address || './', chunk);
    const folder = isComputed ? pathOf(address.replace(/[^/]*$/, '') || './', chunk) : reached;
    const isBeyondOutputs =
      !isWithin(plan.outDir, folder) &&
      isWithin(project.root, folder) &&
      (!project.pkg.files || isListed(context, folder));
    const leadsSomewhere =
      made.includes(reached) ||
      ((isComputed || target.kind === 'folder') && hasAssetsAt(reached)) ||
      (isBeyondOutputs && (isFolder(folder) || context.exists(folder)) && target.kind !== 'folder');
    // `new URL('.', import.meta.url)` asks where the code is, and Vite and webpack look for a bare name in packages.
    const isMeant =
      /^\.\.?(\/\.\.)*\/?$/.test(address) ||
      (!address.startsWith('.') && address !== '' && findInstalled(path.dirname(importer), packageNameOf(address)));
    if (!leadsSomewhere && (isComputed || !isMeant)) context.warn({ where, ...complaint(reference, target) });
  }

  return {
    check,
    of(reference, chunk) {
      const { file, kind } = targets.get(reference) ?? targetOf(context, reference);
      if (kind === 'published') return relativeUrl(chunk, file, reference.address);
      if (kind === 'script' || kind === 'file')
        return relativeUrl(chunk, scripts.get(file)?.() ?? copy(file), reference.address);
      // `assets` may have put it where it would have been copied to.
      const mirrored = placeOf(context, file);
      const isThere =
        kind === 'folder'
          ? !isWithin(file, reference.importer) && hasAssetsAt(mirrored + path.sep)
          : made.includes(mirrored);
      if (isThere) return relativeUrl(chunk, mirrored, reference.address);
      check(reference, chunk);
      return reference.address;
    },
  };
}
