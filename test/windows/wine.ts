import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Fixture, cleanEnv } from '../support/project';

/** A path in the folder that global-setup.ts fills. */
export function scratch(...segments) {
  if (!process.env.TSX_PACK_TEST_WINDOWS) throw new Error('Run these tests with npm run test:windows.');
  return path.join(process.env.TSX_PACK_TEST_WINDOWS, ...segments);
}

/** The Linux path of a file on drive C. */
export const onDriveC = (...segments) => scratch('prefix/drive_c', ...segments);

/** Projects lie in here, below one node_modules that holds tsx-pack. */
export const HOME = 'My Projects';
const BIN = `C:\\${HOME}\\node_modules\\tsx-pack\\bin\\tsx-pack.js`;

export function wineEnv(extra = {}) {
  const inherited = Object.entries(cleanEnv()).filter(([key]) => !/^(npm_|TMPDIR$|NODE_|INIT_CWD)/i.test(key));
  return {
    ...Object.fromEntries(inherited),
    WINEPREFIX: scratch('prefix'),
    WINEDEBUG: '-all',
    // Wine would otherwise offer to download .NET and a browser engine.
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    WINEPATH: 'C:\\node',
    npm_config_update_notifier: 'false',
    npm_config_offline: 'true',
    ...extra,
  };
}

let runs = 0;

/** Starts the Windows Node. Its output goes through a file, since it cannot open a Linux pipe. */
export function startNode(cwd, args, env = {}) {
  const log = scratch(`output-${process.pid}-${runs++}.txt`);
  const output = fs.openSync(log, 'a');
  const child = spawn('wine', ['C:\\node\\node.exe', ...args], {
    cwd,
    env: wineEnv(env),
    stdio: ['ignore', output, output],
  });
  fs.closeSync(output);
  const read = () => fs.readFileSync(log, 'utf8');
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, output: read(), stdout: read(), stderr: read() }));
  });
  return { read, ended };
}

/** A library on drive C, whose commands run on Windows. */
export class WindowsFixture extends Fixture {
  start(args, env) {
    return startNode(this.root, [BIN, ...args], env);
  }

  run(args, env) {
    return this.start(args, env).ended;
  }

  /** What a script prints on Windows, as JSON. */
  async print(expression) {
    const { code, output } = await startNode(this.root, [
      '-e',
      `(async () => console.log(JSON.stringify(${expression})))()`,
    ]).ended;
    if (code !== 0) throw new Error(`Node failed:\n${output}`);
    return JSON.parse(output);
  }
}

/** As a checkout on Windows has them: with CRLF line ends. */
export function withCrlf(files) {
  const textOf = (content) => (typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`);
  return Object.fromEntries(
    Object.entries(files).map(([file, content]) => [file, textOf(content).replaceAll('\n', '\r\n')]),
  );
}

export function windowsProject(name, files = {}) {
  const root = onDriveC(HOME, name);
  fs.rmSync(root, { recursive: true, force: true });
  fs.mkdirSync(root);
  return new WindowsFixture(root).write(withCrlf(files));
}
