import path from 'node:path';
import picomatch from 'picomatch';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError } from '../../base/errors';
import { toList } from '../../stages/project/options/specs/spec';
import type { AssetGroup } from '../../stages/project/options/specs/styles';
import { isWithin, relativeTo } from '../../base/paths';
import { matchFiles } from './glob';

export interface Input {
  /** Absolute. For literal content, where the file would be. */
  source: string;
  /** Relative to the group's root. */
  path: string;
  /** Literal content. Without it, `source` is read. */
  content?: string | Uint8Array;
}

/** A group's inputs, in the order in which it lists them. `where` names the group in messages. */
export function inputsOf(context: BuildContext, group: AssetGroup, where: string): Input[] {
  const { root } = context.project;
  const given = toList(group.input);
  const groupRoot = group.root === undefined ? undefined : path.resolve(root, group.root);
  const negated = given.flatMap((one) =>
    typeof one === 'string' && one[0] === '!' ? one.replace(/^!(\.\/)?/, '') : [],
  );
  const isExcluded = picomatch([...negated, ...negated.map((one) => `${one.replace(/\/$/, '')}/**`)], { dot: true });
  const seen = new Set<string>();

  return given.flatMap((input): Input[] => {
    if (typeof input !== 'string') {
      const { content, path: name = '' } = input;
      if (typeof content !== 'string' && !ArrayBuffer.isView(content)) {
        throw new UserError(where, '"content" is neither a string nor bytes.', 'For JSON, use JSON.stringify().');
      }
      return [{ source: path.resolve(groupRoot ?? root, name), path: name, content }];
    }
    if (input.startsWith('!')) return [];
    const { base, files, isGlob } = matchFiles(context, input);
    if (files.length === 0) {
      const remedy = 'Mend the path. It counts from the project folder.';
      if (!isGlob) throw new UserError(where, `names ${input}, which was not found.`, remedy);
      context.warn({ where, problem: `${input} matches no file.`, remedy });
    }
    return files.flatMap((source) => {
      if (seen.has(source) || isExcluded(relativeTo(root, source))) return [];
      seen.add(source);
      if (groupRoot && !isWithin(groupRoot, source)) {
        const problem = `${relativeTo(root, source)} lies outside its root, ${group.root}.`;
        throw new UserError(where, problem, 'Make "root" a folder that holds every input, or leave it out.');
      }
      return [{ source, path: relativeTo(groupRoot ?? base, source) }];
    });
  });
}
