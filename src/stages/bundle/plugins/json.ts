import type { Plugin, TransformResult } from 'rollup';
import { isRecord, readJson } from '../../../base/read-text';
import type { JobContext } from '../job/context';
import { isNamespaceId, namespaceCode, withJsonNamespaces, type UnnamedKeys } from './json-namespaces';

const IDENTIFIER = /^[$_\p{ID_Start}][$\u200c\u200d\p{ID_Continue}]*$/u;

function unnamedKeysOf(data: unknown): UnnamedKeys {
  return isRecord(data) ? Object.keys(data).filter((key) => !IDENTIFIER.test(key)) : 'all';
}

async function moduleOf(root: string, code: string, id: string): Promise<TransformResult> {
  let data: unknown;
  try {
    data = JSON.parse(code);
  } catch {
    // Throws the error with its place, unless another plugin has made JavaScript of the file.
    readJson(root, id);
    return null;
  }
  const map = { mappings: '' } as const;
  // In an object literal that key would set the prototype.
  if (code.includes('"__proto__"'))
    return { code: `export default JSON.parse(${JSON.stringify(code)});`, map, meta: { unnamedKeys: 'all' } };
  const { dataToEsm } = await import('@rollup/pluginutils');
  return {
    code: dataToEsm(data, { namedExports: true, indent: '  ' }),
    map,
    meta: { unnamedKeys: unnamedKeysOf(data) },
  };
}

/** Makes a module of a JSON file, with an export for each key that is an identifier, and a namespace with every key. */
export function json(context: JobContext): Plugin {
  return {
    name: 'json',
    resolveId: (id) => (isNamespaceId(id) ? id : null),
    // Without a map of its own, this code would go into the output's, with the absolute path that it holds.
    load: (id) => (isNamespaceId(id) ? { code: namespaceCode(id), map: { mappings: '' } } : null),
    transform(code, id) {
      if (id.startsWith('\0')) return null;
      return id.endsWith('.json')
        ? moduleOf(context.project.root, code, id)
        : withJsonNamespaces(this, context, code, id);
    },
  };
}
