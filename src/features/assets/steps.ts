import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { toList } from '../../stages/project/options/specs/spec';
import type { Asset, AssetGroup, AssetStep } from '../../stages/project/options/specs/styles';
import { isFile, relativeTo, toPosix } from '../../base/paths';
import { decodeText, isRecord } from '../../base/read-text';
import { matchFiles } from './glob';
import type { Input } from './inputs';

function digestOf(files: readonly string[]): string {
  const hash = createHash('sha1');
  for (const file of files) hash.update(`\0${file}\0`).update(isFile(file) ? readFileSync(file) : '');
  return hash.digest('hex');
}

async function loadStep(context: BuildContext, name: string, where: string): Promise<AssetStep> {
  const { root } = context.project;
  const jiti = (await import('jiti')).createJiti(path.join(root, 'package.json'));
  const url = jiti.esmResolve(name, { try: true }) ?? jiti.esmResolve(`./${name}`, { try: true });
  const file = url?.startsWith('file:') ? fileURLToPath(url) : path.resolve(root, name);
  if (!context.exists(file)) {
    const remedy = 'Install the package, or mend the path. It counts from the project folder.';
    throw new UserError(where, `the step "${name}" was not found.`, remedy);
  }
  const step = await context.load(file);
  if (typeof step === 'function') return step as AssetStep;
  throw new UserError(
    relativeTo(root, file),
    'exports no step.',
    'Make its default export a function: (file) => file.',
  );
}

function checked(result: unknown, fail: (problem: string) => never): Asset {
  if (!isRecord(result)) return fail(result === undefined ? 'returned nothing' : 'returned no file');
  if (typeof result.content !== 'string' && !ArrayBuffer.isView(result.content)) {
    fail('returned a "content" that is neither a string nor bytes');
  }
  if (result.path !== undefined && typeof result.path !== 'string') fail('returned a "path" that is no string');
  return result as unknown as Asset;
}

/** Takes one input through a group's steps. Undefined when a step leaves it out. */
export type Pipeline = (input: Input, bytes: Buffer) => Promise<Asset | undefined>;

/** Under `watch`, a file runs again only if it, the group's config, a step's module or one of `watchFiles` changed. */
export async function pipelineOf(context: BuildContext, group: AssetGroup, where: string): Promise<Pipeline> {
  const { root, options, profile = '' } = context.project;
  context.untracked();
  const steps: AssetStep[] = [];
  const watched = toList(options.watchFiles).flatMap((pattern) => matchFiles(context, pattern).files);
  const digest = digestOf(watched);
  for (const step of group.steps ?? [])
    steps.push(typeof step === 'string' ? await loadStep(context, step, where) : step);

  const run: Pipeline = async ({ source, path: name, content }, bytes) => {
    const isText = content === undefined ? isUtf8(bytes) && !bytes.includes(0) : typeof content === 'string';
    let asset: Asset = {
      path: name,
      content: isText ? decodeText(bytes) : Buffer.from(bytes),
      data: { ...group.data },
      map: null,
    };
    for (const [index, step] of steps.entries()) {
      const given = group.steps?.[index];
      const label = `step ${typeof given === 'string' ? `"${given}"` : step.name || index + 1} of ${where}`;
      const file = content === undefined ? relativeTo(root, source) : name || where;
      let result: unknown;
      try {
        result = await step(asset, { source });
      } catch (cause) {
        throw new UserError(file, `${label} threw: ${messageOf(cause)}`, 'Mend the file or the step.', { cause });
      }
      if (result === null) return undefined;
      const next = checked(result, (problem) => {
        throw new UserError(
          file,
          `${label} ${problem}.`,
          'Return { path, content, data, map }, or null to leave the file out.',
        );
      });
      asset = {
        path: toPosix(next.path ?? asset.path),
        content: next.content,
        data: next.data ?? asset.data,
        map: next.map,
      };
    }
    return asset;
  };

  return async (input, bytes) => {
    const state = digest + createHash('sha1').update(bytes).digest('hex');
    const key = `assets:${profile}:${where}:${input.source}:${input.content === undefined ? '' : state}`;
    const kept = context.memo(key, state, (): { makers?: unknown[]; asset?: Asset } => ({}));
    // The same objects, as a function's text does not tell what it closes over.
    const makers = [group, ...steps];
    if (makers.some((one, at) => one !== kept.makers?.[at]))
      Object.assign(kept, { asset: await run(input, bytes), makers });
    return kept.asset;
  };
}
