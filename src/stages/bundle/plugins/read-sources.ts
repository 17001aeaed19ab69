import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Plugin } from 'rollup';
import { isInstalled, isJavaScript, isTypeScript } from '../../../base/file-kinds';
import { readSource } from '../../../base/limits';
import { relativeTo } from '../../../base/paths';
import type { JobContext } from '../job/context';

/** Reads JavaScript and JSON however it was saved. Rollup itself knows only UTF-8. */
export function readSources({ project, once, addInput, exists, warn }: JobContext): Plugin {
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
    transform(code, id) {
      if (!code.includes('\ufffd') || !path.isAbsolute(id) || isInstalled(project.root, id) || !exists(id)) return null;
      const bytes = readFileSync(id);
      if (isUtf8(bytes) || bytes.includes(0) || !(isJavaScript(id) || isTypeScript(id) || id.endsWith('.json')))
        return null;
      const line = bytes.toString().split('\ufffd')[0]?.split('\n').length;
      const problem = 'is not UTF-8, so some of its characters are lost.';
      warn({ where: `${relativeTo(project.root, id)}:${line}`, problem, remedy: 'Save it as UTF-8.' });
      return null;
    },
  };
}
