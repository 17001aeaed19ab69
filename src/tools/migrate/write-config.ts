import path from 'node:path';
import { isFile } from '../../base/paths';
import { isRecord } from '../../base/read-text';
import type { Config } from '../../stages/project/options';
import { readPackageJson } from '../../stages/project/package-json';
import type { Draft } from './old/draft';
import type { LiveValues, Note } from './old/types';

const FILE = 'tsx-pack.config.mjs';

/** Code for a value, in which the version and the environment are read at each build. */
function codeFor(value: unknown, live: LiveValues, indent = ''): string {
  const inner = `${indent}  `;
  if (Array.isArray(value)) return `[${value.map((item) => codeFor(item, live, indent)).join(', ')}]`;
  if (isRecord(value)) {
    const keyOf = (key: string): string => (/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key));
    const lines = Object.entries(value).map(([key, item]) => `${inner}${keyOf(key)}: ${codeFor(item, live, inner)},\n`);
    return `{\n${lines.join('')}${indent}}`;
  }
  return (typeof value === 'string' && live.get(value)) || JSON.stringify(value);
}

/** Writes the options to package.json, or to a file of code if some of them must not be fixed. */
export function writeConfig(draft: Draft, root: string, config: Config, live: LiveValues, note: Note): void {
  const existing = readPackageJson(root)['tsx-pack'] ?? {};
  const code = codeFor(config, live);
  const isLive = code !== codeFor(config, new Map());
  const ownFile = ['ts', 'mts', 'js', 'mjs', 'cjs']
    .map((extension) => `tsx-pack.config.${extension}`)
    .find((name) => isFile(path.join(root, name)));
  if (!isRecord(existing) || (isLive && ownFile)) {
    const remedy = `Add these options there: ${isLive ? code : JSON.stringify(config)}`;
    const problem = 'is a config of your own, which was left as it is.';
    note({ where: isRecord(existing) ? `${ownFile}` : String(existing), problem, remedy });
    return;
  }
  // Whatever the user has set for tsx-pack already stays.
  const { profiles = {}, ...options } = config;
  const fresh = Object.entries(options).filter(([key]) => !(key in existing));
  if (isLive) {
    const head = `import { readFileSync } from "node:fs";

const pkg = JSON.parse(readFileSync(new URL("package.json", import.meta.url), "utf8"));\n\n`;
    const body = codeFor({ ...Object.fromEntries(fresh), ...(config.profiles && { profiles }) }, live);
    draft.write(path.join(root, FILE), `${body.includes('pkg.version') ? head : ''}export default ${body};\n`);
    return;
  }
  draft.editJson(path.join(root, 'package.json'), [
    ...fresh.map(([key, value]) => ({ set: ['tsx-pack', key], value })),
    ...Object.entries(profiles).map(([name, value]) => ({ set: ['tsx-pack', 'profiles', name], value })),
  ]);
}
