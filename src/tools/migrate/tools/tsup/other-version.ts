import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A package.json, and the version that a config is to find in it. */
export interface OtherVersion {
  manifest: string;
  version: string;
}

type Content = string | Buffer;

const overlaid = (module: object, members: Record<string, unknown>): object =>
  new Proxy(module, {
    get: (target, key: string): unknown => (Object.hasOwn(members, key) ? members[key] : Reflect.get(target, key)),
  });

/** One of Node's modules, through which package.json seems to have the other version. */
export function withOtherVersion(id: string, builtin: object, { manifest, version }: OtherVersion): object {
  const changed = (file: unknown, content: Content): Content => {
    const name = String(file);
    if (path.resolve(name.startsWith('file:') ? fileURLToPath(name) : name) !== manifest) return content;
    const text = JSON.stringify({ ...(JSON.parse(String(content)) as object), version });
    return typeof content === 'string' ? text : Buffer.from(text);
  };
  const promises = overlaid(fs.promises, {
    readFile: async (file: string, options?: BufferEncoding): Promise<Content> =>
      changed(file, await fs.promises.readFile(file, options)),
  });
  const readFileSync = (file: string, options?: BufferEncoding): Content =>
    changed(file, fs.readFileSync(file, options));
  const requireFrom = (from: string | URL): object => {
    const require = createRequire(from);
    const load = (name: string): unknown =>
      require.resolve(name) === manifest ? { ...(require(name) as object), version } : require(name);
    return Object.assign(load, require);
  };
  switch (id.replace(/^node:/, '')) {
    case 'fs':
      return overlaid(builtin, { readFileSync, promises });
    case 'fs/promises':
      return promises;
    case 'module':
      return overlaid(builtin, { createRequire: requireFrom });
    default:
      return builtin;
  }
}
