import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError, messageOf } from '../../base/errors';
import { toList } from '../../stages/project/options/specs/spec';
import type { Asset, AssetGroup } from '../../stages/project/options/specs/styles';
import { relativeTo, statOf } from '../../base/paths';
import { decodeText } from '../../base/read-text';
import type { OutputFile } from '../../base/outputs';
import { destinationOf, type Destination } from './destination';
import { inputsOf, type Input } from './inputs';
import { pipelineOf } from './steps';
import { filesFor, type Finished } from './write-out';

/** An output that lies among the inputs, as `all.md` of `*.md` does, would otherwise feed the next build. */
function withoutOutputs(inputs: readonly Input[], destination: Destination): Input[] {
  const outputs = new Set(
    inputs.flatMap(({ path, source }) => [destination.of(path)].filter((output) => output !== source)),
  );
  return inputs.filter(({ source, content }) => content !== undefined || !outputs.has(source));
}

function bytesOf(context: BuildContext, { source, content }: Input): Buffer {
  if (content !== undefined) return Buffer.from(content);
  context.addInput(source);
  try {
    return readFileSync(source);
  } catch (cause) {
    const where = relativeTo(context.project.root, source);
    throw new UserError(where, `cannot be read: ${messageOf(cause)}`, 'Check that it is a readable file.', { cause });
  }
}

function copyOf({ path }: Input, bytes: Buffer, isJoined: boolean): Asset {
  // A byte-order mark has no place in the middle of a file.
  const isText = isJoined && isUtf8(bytes) && !bytes.includes(0);
  return { path, content: isText ? decodeText(bytes) : bytes, data: {} };
}

async function groupOutputs(context: BuildContext, group: AssetGroup, where: string): Promise<OutputFile[]> {
  const { root } = context.project;
  const found = inputsOf(context, group, where);
  const destination = destinationOf(context, group, found, where);
  const inputs = withoutOutputs(found, destination);
  const pipeline = group.steps?.length ? await pipelineOf(context, group, where) : undefined;
  const byTarget = new Map<string, Finished[]>();
  for (const input of inputs) {
    const bytes = bytesOf(context, input);
    const asset = pipeline
      ? await pipeline(input, bytes)
      : copyOf(input, bytes, destination.joins && inputs.length > 1);
    if (!asset) continue;
    const target = destination.of(asset.path);
    const parts = byTarget.get(target) ?? [];
    const name = (file: string): string => relativeTo(root, file);
    if (target === input.source && input.content === undefined) {
      throw new UserError(where, `would write over its own input, ${name(target)}.`, 'Give it another "output".');
    }
    if (parts[0] && !destination.joins) {
      const problem = `${name(parts[0].input.source)} and ${name(input.source)} would both become ${name(target)}.`;
      throw new UserError(where, problem, 'Put [dir] or [ext] in "output", or set "root".');
    }
    const executable = input.content === undefined && Boolean((statOf(input.source)?.mode ?? 0) & 0o100);
    parts.push({ input, asset, executable });
    byTarget.set(target, parts);
  }
  return [...byTarget].flatMap(([target, parts]) => filesFor(root, target, parts));
}

/** The files that the `assets` option makes. */
export function assetOutputs(context: BuildContext): Promise<OutputFile[]> {
  return context.once('assets', async () => {
    const files: OutputFile[] = [];
    for (const [index, group] of toList(context.project.options.assets).entries()) {
      const full = typeof group === 'string' ? { input: group } : group;
      files.push(...(await groupOutputs(context, full, `assets[${index}]`)));
    }
    return files;
  });
}
