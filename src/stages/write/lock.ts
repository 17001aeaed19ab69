import { closeSync, constants, openSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { UserError, codeOf } from '../../base/errors';

type Release = () => void;

const RETRY_MS = 25;
const PATIENCE_MS = 10 * 60_000;
/** macOS and the BSDs take a `flock` on opening. Node passes the flag on, but has no name for it. */
const O_EXLOCK = 0x20;
/** Versions of Node pad a shorter abstract name differently, and so would not meet. */
const ABSTRACT_NAME_LENGTH = 107;

/** Only one process can listen under a name. Nothing is ever sent or read. */
function holdName(name: string): Promise<Release> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy()).unref();
    server.on('error', reject).listen({ path: name, exclusive: true }, () => resolve(() => void server.close()));
  });
}

/** Each kind belongs to the kernel, which frees it when its holder dies, and none leaves a file behind. */
async function take(root: string): Promise<Release> {
  const { dev, ino } = statSync(root, { bigint: true });
  const name = `tsx-pack-${dev}-${ino}-`;
  if (process.platform === 'win32') return holdName(`\\\\.\\pipe\\${name}`);
  if (!/darwin|bsd/.test(process.platform)) return holdName(`\0${name}`.padEnd(ABSTRACT_NAME_LENGTH, '-'));
  const descriptor = openSync(root, constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
  return () => closeSync(descriptor);
}

export interface LockSettings {
  /** Called once, if another build holds the lock. */
  onWait?(): void;
  /** Ends the waiting, with a rejection. */
  signal?: AbortSignal;
}

/** Runs `work` while no other build of the project does. It has to cover all from reading stored files to cleaning. */
export async function withBuildLock<T>(root: string, work: () => Promise<T>, settings: LockSettings = {}): Promise<T> {
  let release: Release | undefined;
  for (let waited = 0; !release; waited += RETRY_MS) {
    try {
      release = await take(root);
    } catch (error) {
      // A sandbox or a file system that has no locks is no reason not to build.
      if (codeOf(error) !== 'EADDRINUSE' && codeOf(error) !== 'EAGAIN') break;
      if (waited === 0) settings.onWait?.();
      if (waited >= PATIENCE_MS) {
        throw new UserError(
          'package.json',
          'another build of this project has been running for ten minutes.',
          'Stop it, or resume it if it is suspended. A plugin must not start a build of its own project.',
        );
      }
      await setTimeout(RETRY_MS, undefined, { signal: settings.signal });
    }
  }
  try {
    return await work();
  } finally {
    release?.();
  }
}
