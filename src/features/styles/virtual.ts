import path from 'node:path';
import { extensionOf } from '../../base/imported-files';
import type { BuildContext } from '../../stages/bundle/job/context';
import { parseSheet } from './parse';

// A plugin may load a stylesheet that is no file, such as `App.vue?vue&type=style&lang.scss` or `\0theme.css`.

/** The path that such a stylesheet's own paths count from. */
export function homeOf(root: string, id: string): string {
  return path.resolve(root, id.replace(/^\0|\?.*/g, ''));
}

export function toCss(build: BuildContext, id: string, text: string): Promise<string> {
  return build.reuse(`styles:virtual:${id}`, text, async (context) =>
    (await parseSheet(context, homeOf(context.project.root, id), text, { extension: extensionOf(id) })).toString(),
  );
}
