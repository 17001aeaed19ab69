// A program of its own: it loads one export in the temporary project, writes down what happened, and stops.
import dgram from 'node:dgram';
import dns from 'node:dns';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire, syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import path from 'node:path';
import { types } from 'node:util';
import { runInThisContext } from 'node:vm';
import { describeValue, type Exported } from './describe-value';

export type Loader = 'require' | 'import';

export interface ProbeRequest {
  /** For a script, its path. */
  specifier: string;
  loader: Loader | 'script';
  /** The globals that a script expects other scripts to have defined. */
  globals?: string[];
  /** Whether to find out the kind of each export. */
  kinds?: boolean;
  /** The path of jsdom, if the export is to have a DOM. */
  jsdom?: string;
  reportFile: string;
}

export type Ending =
  /** A script's `names` are the globals that it defines, and `members` says what each holds. */
  | ({ how: 'loaded'; members?: Exported[] } & Exported)
  | { how: 'threw'; message: string; code?: string; path?: string; stack?: string }
  | { how: 'exited'; status: string }
  | { how: 'stalled' | 'hung' };

export interface ProbeReport {
  ending: Ending;
  printed?: string;
  /** The first function by which it tried the network. */
  network?: string;
  /** The files that `require` loaded, and those among them that are ES modules. */
  required: string[];
  requiredModules: string[];
}

function closeNetwork(onAttempt: (name: string) => void): void {
  const close = (label: string, owner: object, names: readonly string[]): void => {
    for (const name of names) {
      Reflect.set(owner, name, () => {
        onAttempt(`${label}${name}`);
        throw new Error('There is no network during tsx-pack check.');
      });
    }
  };
  close('', globalThis, ['fetch']);
  close('net.', net.Socket.prototype, ['connect']);
  close('net.', net.Server.prototype, ['listen']);
  close('dgram.', dgram.Socket.prototype, ['bind', 'connect', 'send']);
  const queries = Object.keys(dns).filter((name) => /^(lookup|resolve|reverse)/.test(name));
  for (const owner of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype]) {
    close('dns.', owner, queries);
  }
  syncBuiltinESMExports();
}

function provideDom(jsdom: string): void {
  const { JSDOM } = createRequire(__filename)(jsdom) as {
    JSDOM: new (html: string, options: object) => { window: Record<string, unknown> };
  };
  const { window } = new JSDOM('<!doctype html>', { url: 'http://localhost/', pretendToBeVisual: true });
  // jsdom's nodes refuse Node's own events and signals.
  const replaced = /^(navigator|(local|session)Storage|(Custom)?Event|EventTarget|Abort(Controller|Signal))$/;
  for (const name of Object.getOwnPropertyNames(window)) {
    if (name.startsWith('_') || (name in globalThis && !replaced.test(name))) continue;
    Object.defineProperty(globalThis, name, { value: window[name], configurable: true, writable: true });
  }
  for (const name of ['addEventListener', 'removeEventListener', 'dispatchEvent']) {
    Reflect.set(globalThis, name, (window[name] as () => unknown).bind(window));
  }
}

/** Stands for a global that another script provides. It can be called, constructed, extended and read at any depth. */
function standIn(): unknown {
  const anything: unknown = new Proxy(function () {}, {
    get: (target, key) => (key === 'prototype' ? target.prototype : key === Symbol.toPrimitive ? () => '' : anything),
    apply: () => anything,
    construct: () => anything as object,
  });
  return anything;
}

/** Runs a file as a script tag would, and gives the globals that it defines. */
function runScript(file: string, globals: readonly string[]): Record<string, unknown> {
  const scope = globalThis as Record<string, unknown>;
  const given = standIn();
  for (const name of globals) scope[name] ??= given;
  scope.window ??= globalThis;
  scope.self ??= globalThis;
  const owners = [...new Set([scope, scope.window, scope.self])] as Record<string, unknown>[];
  const before = new Set(owners.flatMap((owner) => Object.keys(owner)));
  runInThisContext(readFileSync(file, 'utf8'), { filename: file });
  const added = owners.flatMap((owner) =>
    Object.keys(owner).flatMap((name) => (before.has(name) ? [] : [[name, owner[name]] as const])),
  );
  return Object.fromEntries(added);
}

function failure(thrown: unknown): Ending {
  const error = Object(thrown) as Record<string, unknown>;
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  const message =
    text(error.message) === undefined
      ? `it throws ${text(thrown) ?? typeof thrown}`
      : `${error.name}: ${error.message}`;
  return { how: 'threw', message, code: text(error.code), path: text(error.path), stack: text(error.stack) };
}

async function probe({
  specifier,
  loader,
  globals = [],
  kinds = false,
  jsdom,
  reportFile,
}: ProbeRequest): Promise<void> {
  // The export may replace any of these.
  const [stringify, later, kill, { pid }] = [JSON.stringify, setImmediate, process.kill.bind(process), process];
  const load = createRequire(path.resolve('consumer.cjs'));
  const seen: Pick<ProbeReport, 'printed' | 'network'> = {};
  const finish = (ending: Ending): void => {
    // `import` also lists the files that it only read for their names.
    const required = Object.keys(load.cache).filter((file) => load.cache[file]?.loaded);
    const requiredModules = required.filter((file) => types.isModuleNamespaceObject(load.cache[file]?.exports));
    writeFileSync(reportFile, stringify({ ending, ...seen, required, requiredModules } satisfies ProbeReport));
    // No timer, server or exit handler of the export's gets to hold this up.
    kill(pid, 'SIGKILL');
  };

  if (jsdom) provideDom(jsdom);
  closeNetwork((name) => (seen.network ??= name));
  for (const stream of [process.stdout, process.stderr]) {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (chunk: unknown, ...rest: unknown[]) => {
      seen.printed ||= String(chunk).trim().slice(0, 200);
      return write(chunk, ...rest);
    };
  }
  process.argv.splice(2);
  process.on('exit', (status) => finish({ how: 'exited', status: `code ${status}` }));
  process.on('beforeExit', () => finish({ how: 'stalled' }));
  process.on('uncaughtException', (error) => finish(failure(error)));
  try {
    const importIt = load('./import.cjs') as (specifier: string) => Promise<{ loaded: unknown }>;
    const { loaded } =
      loader === 'import'
        ? await importIt(specifier)
        : { loaded: loader === 'script' ? runScript(specifier, globals) : (load(specifier) as unknown) };
    const members =
      loader === 'script' ? Object.values(loaded as object).map((one) => describeValue(one, kinds)) : undefined;
    const ending: Ending = { how: 'loaded', ...describeValue(loaded, kinds), members };
    // A promise that the module rejected as it loaded surfaces first.
    later(() => finish(ending));
  } catch (error) {
    finish(failure(error));
  }
}

void probe(JSON.parse(process.argv[2] ?? '') as ProbeRequest);
