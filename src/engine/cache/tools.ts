import path from 'node:path';
import { ownPath } from '../../base/installation';
import { findInstalled } from '../../stages/project/package-json';
import { installRecords } from '../inputs/surroundings';

/** The packages whose versions shape the outputs, for package managers that keep no record. */
const TOOLS = ['rollup', 'terser', 'rolldown', 'tslib', '@babel/core', '@babel/preset-env', '@rollup/plugin-commonjs'];

/** The files that tell which tsx-pack this is, and which tools it runs. */
export function toolFiles(): string[] {
  const manifests = TOOLS.map((name) => path.join(findInstalled(ownPath(), name) ?? ownPath(), 'package.json'));
  return [ownPath('dist/build-id'), ...manifests, ...installRecords(ownPath())];
}
