import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import { UserError } from '../../base/errors';
import { tether } from '../../base/tether';

interface Reply {
  id?: number;
  result?: unknown;
  error?: { message: string };
}

export function compilerCrash(detail: string): UserError {
  return new UserError(
    'TypeScript',
    `the native compiler stopped: ${detail}`,
    'Build again, or use --compiler classic.',
  );
}

/**
 * The compiler keeps most of what it makes, so Go's usual pace of collecting garbage finds little. This lets its heap
 * grow further between two collections, unless the user has set a pace.
 */
export function compilerEnv(): NodeJS.ProcessEnv {
  return { GOGC: '400', ...process.env };
}

/** The native compiler as a server: JSON-RPC over its standard streams. */
export class NativeServer {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #chunks: Buffer[] = [];
  #missing = 0;
  #lastId = 0;
  #failure?: Error;

  constructor(binary: string, cwd: string) {
    this.#child = spawn(binary, ['--api', '--async', '--cwd', cwd], { windowsHide: true, env: compilerEnv() });
    tether(this.#child);
    let stderr = '';
    this.#child.stderr.on('data', (data: Buffer) => (stderr = (stderr + data.toString()).slice(0, 1000)));
    this.#child.stdout.on('data', (data: Buffer) => this.#receive(data));
    this.#child.stdin.on('error', () => {});
    this.#child.on('error', (error) => this.#fail(compilerCrash(error.message)));
    this.#child.on('close', (code, signal) => {
      this.#fail(compilerCrash(stderr.trim().split('\n')[0] || (signal ?? `exit code ${code}`)));
    });
  }

  get alive(): boolean {
    return !this.#failure;
  }

  request<T>(method: string, params: unknown): Promise<T> {
    if (this.#failure) return Promise.reject(this.#failure);
    const body = JSON.stringify({ jsonrpc: '2.0', id: ++this.#lastId, method, params });
    this.#child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    this.#keepAlive(true);
    return new Promise((resolve, reject) => this.#waiting.set(this.#lastId, { resolve, reject }));
  }

  close(): void {
    this.#fail(compilerCrash('it was closed'));
    this.#child.kill('SIGKILL');
  }

  /** A server that nobody waits for does not keep our process running. */
  #keepAlive(needed: boolean): void {
    const { stdin, stdout, stderr } = this.#child;
    for (const handle of [this.#child, stdin as Socket, stdout as Socket, stderr as Socket])
      handle[needed ? 'ref' : 'unref']();
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const { reject } of this.#waiting.values()) reject(this.#failure);
    this.#waiting.clear();
  }

  #receive(data: Buffer): void {
    this.#chunks.push(data);
    this.#missing -= data.length;
    // A reply of megabytes arrives in many pieces, which are joined only once.
    while (this.#missing <= 0) {
      const buffer = Buffer.concat(this.#chunks);
      const start = buffer.indexOf('\r\n\r\n') + 4;
      const end = start + Number(/Content-Length: (\d+)/i.exec(buffer.toString('latin1', 0, start))?.[1]);
      this.#chunks = [buffer];
      this.#missing = start < 4 ? 1 : end - buffer.length;
      if (this.#missing > 0) return;
      let reply: Reply;
      try {
        reply = JSON.parse(buffer.toString('utf8', start, end)) as Reply;
      } catch {
        return this.#fail(compilerCrash('its answer could not be read'));
      }
      this.#chunks = [buffer.subarray(end)];
      const waiting = this.#waiting.get(reply.id ?? 0);
      this.#waiting.delete(reply.id ?? 0);
      this.#keepAlive(this.#waiting.size > 0);
      if (reply.error) waiting?.reject(compilerCrash(reply.error.message.split('\n')[0] ?? ''));
      else waiting?.resolve(reply.result);
    }
  }
}
