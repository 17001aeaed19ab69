import { statSync } from 'node:fs';
import path from 'node:path';
import { MACRO } from '../../../stages/bundle/plugins/babel';
import { isTypeScript } from '../../../base/file-kinds';
import { ownVersion } from '../../../base/installation';
import type { Emitted } from '../../../stages/compile/types';
import { digest } from '../settings/digest';
import type { Setup } from '../settings/setup';
import { Emitter } from './emitter';

export interface OwnFile {
  file: string;
  /** As written. */
  source: string;
  /** What the compiler made of it; for JavaScript, the source. */
  emitted: Emitted;
  hasMacros: boolean;
}

/** Changes with tsx-pack itself. */
export function toolStamp(): unknown {
  return [ownVersion(), statSync(__filename).ctimeMs];
}

/** Without a `cacheFolder`, nothing is stored. */
export function emitterFor({ project, compile }: Setup, cacheFolder: string | undefined): Emitter {
  const name = `tsx-pack-${digest(toolStamp(), project.root, compile)}`;
  return new Emitter(project.root, compile, cacheFolder === undefined ? undefined : path.join(cacheFolder, name));
}

/** The disk is looked at afresh for each new `token`. */
export function compileOwn(emitter: Emitter, file: string, source: string, token: object): OwnFile {
  const emitted = isTypeScript(file) ? emitter.emit(file, token) : { text: source };
  return { file, source, emitted, hasMacros: MACRO.test(emitted.text) };
}
