import path from 'node:path';
import type { Plugin } from 'rollup';
import { isJavaScript } from '../../file-kinds';
import { readSource } from '../../limits';
import type { JobContext } from '../context';

/** Reads JavaScript and JSON however it was saved. Rollup itself knows only UTF-8. */
export function readSources({ project, once, addInput, exists }: JobContext): Plugin {
  return {
    name: 'read-sources',
    load: {
      order: 'post',
      handler(id) {
        if (!path.isAbsolute(id) || !(isJavaScript(id) || id.endsWith('.json')) || !exists(id)) return null;
        addInput(id);
        return once(`text:${id}`, () => readSource(project.root, id));
      },
    },
  };
}
