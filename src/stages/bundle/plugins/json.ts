import type { Plugin } from 'rollup';
import { readJson } from '../../../base/read-text';
import type { JobContext } from '../job/context';

/** Makes a module of a JSON file, with an export for each key. */
export function json({ project }: JobContext): Plugin {
  return {
    name: 'json',
    async transform(code, id) {
      if (!id.endsWith('.json') || id.startsWith('\0')) return null;
      let data: unknown;
      try {
        data = JSON.parse(code);
      } catch {
        // Throws the error with its place, unless another plugin has made JavaScript of the file.
        readJson(project.root, id);
        return null;
      }
      // In an object literal that key would set the prototype.
      if (code.includes('"__proto__"'))
        return { code: `export default JSON.parse(${JSON.stringify(code)});`, map: { mappings: '' } };
      const { dataToEsm } = await import('@rollup/pluginutils');
      return { code: dataToEsm(data, { namedExports: true, indent: '  ' }), map: { mappings: '' } };
    },
  };
}
