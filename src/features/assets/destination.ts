import path from 'node:path';
import type { BuildContext } from '../../stages/bundle/job/context';
import { UserError } from '../../base/errors';
import type { AssetGroup } from '../../stages/project/options/specs/styles';
import { isWithin, relativeTo } from '../../base/paths';
import type { Input } from './inputs';

export interface Destination {
  /** Whether all inputs go into one file. */
  joins: boolean;
  /** The absolute path of the output, given an asset's `path`. */
  of(assetPath: string): string;
}

/** What `output` means follows from the config alone, never from what an earlier build left on disk. */
export function destinationOf(
  { project: { root }, plan }: BuildContext,
  { output, root: groupRoot }: AssetGroup,
  inputs: readonly Input[],
  where: string,
): Destination {
  const given = output?.replaceAll('\\', '/') ?? `${relativeTo(root, plan.outDir)}/`;
  const last = given.slice(given.lastIndexOf('/') + 1);
  const isTemplate = /\[(name|ext|dir)\]/.test(given);
  const isOwnName = inputs.length === 1 && inputs.every((one) => one.path === '' || one.path === last);
  const joins = !isTemplate && !/^\.*$/.test(last) && (last.includes('.') || isOwnName);
  let template = isTemplate || joins ? given : `${given || '.'}/[dir]/[name].[ext]`;
  if (isTemplate && groupRoot !== undefined && !given.includes('[dir]'))
    template = template.replace(/[^/]*$/, '[dir]/$&');

  return {
    joins,
    of(assetPath) {
      if (!joins && assetPath === '') {
        throw new UserError(where, 'literal content has no name.', 'Give it a "path", or make "output" a file.');
      }
      const { dir, name, ext } = path.posix.parse(assetPath);
      const parts: Record<string, string> = {
        '[dir]': dir || '.',
        '[name]': name,
        '.[ext]': ext,
        '[ext]': ext.slice(1),
      };
      const file = path.resolve(
        root,
        template.replace(/\[dir\]|\[name\]|\.?\[ext\]/g, (part) => parts[part] ?? part),
      );
      if (isWithin(root, file) && file !== root) return file;
      throw new UserError(
        where,
        `would write ${relativeTo(root, file)}, outside the project.`,
        'Mend "output", or the step that sets "path".',
      );
    },
  };
}
