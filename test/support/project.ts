import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const REPO = path.join(__dirname, '../..');
export const BIN = path.join(REPO, 'bin/tsx-pack.js');
export const COMPILERS = ['native', 'classic'];

const folders = [];

export function removeProjects() {
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

/** An environment without what Jest, npm and CI have put into ours. */
export function cleanEnv(extra = {}) {
  const inherited = Object.entries(process.env).filter(
    ([key]) =>
      !/^(NODE_ENV|JEST_WORKER_ID|FORCE_COLOR|NO_COLOR|CI|npm_(package|lifecycle|command|execpath|config_user_agent).*)$/.test(
        key,
      ),
  );
  return { ...Object.fromEntries(inherited), ...extra };
}

/** Runs a program to its end. `output` is both streams together. */
export function exec(command, args, { cwd = REPO, env = {} } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd, env: cleanEnv(env), stdio: ['ignore', 'pipe', 'pipe'] });
    const result = { stdout: '', stderr: '', output: '' };
    for (const stream of ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', (text) => {
        result[stream] += text;
        result.output += text;
      });
    }
    child.on('error', reject).on('close', (code, signal) => resolve({ ...result, code, signal }));
  });
}

/** A library in a temporary folder, outside the checkout. */
export class Fixture {
  constructor(root) {
    this.root = root;
  }

  path(file) {
    return path.join(this.root, file);
  }

  /** Strings and buffers are written as they are, anything else as JSON. */
  write(files) {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
      const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
      fs.writeFileSync(this.path(file), isRaw ? content : JSON.stringify(content, null, 2) + '\n');
    }
    return this;
  }

  /** Makes packages from our own node_modules available, as if installed. `tsx-pack` is the checkout. */
  link(...names) {
    for (const name of names) {
      const target = this.path(`node_modules/${name}`);
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.symlinkSync(name === 'tsx-pack' ? REPO : path.join(REPO, 'node_modules', name), target, 'junction');
    }
    return this;
  }

  read(file) {
    return fs.readFileSync(this.path(file), 'utf8');
  }

  exists(file) {
    return fs.existsSync(this.path(file));
  }

  remove(file) {
    fs.rmSync(this.path(file), { recursive: true });
  }

  /** The files below a folder, relative to it and sorted. */
  list(folder = 'dist') {
    return fs
      .readdirSync(this.path(folder), { recursive: true })
      .filter((file) => fs.statSync(this.path(path.join(folder, file))).isFile())
      .map((file) => file.replaceAll(path.sep, '/'))
      .sort();
  }

  /** Each file below a folder with its text, to compare two builds. */
  contents(folder = 'dist') {
    return Object.fromEntries(this.list(folder).map((file) => [file, this.read(`${folder}/${file}`)]));
  }

  /** Runs tsx-pack here. `TEST_BUNDLER` gives every build that bundler. */
  run(args, env = {}) {
    const bundler = args[0] === 'build' && process.env.TEST_BUNDLER ? ['--bundler', process.env.TEST_BUNDLER] : [];
    return exec(process.execPath, [BIN, ...args.slice(0, 1), ...bundler, ...args.slice(1)], { cwd: this.root, env });
  }

  /** Builds, and throws with the output if that fails. */
  async build(...args) {
    const result = await this.run(['build', ...args]);
    if (result.code !== 0) throw new Error(`The build failed:\n${result.output}`);
    // Rollup takes over from a fault in the adapter, which would hide it.
    if (result.output.includes('Rolldown failed')) throw new Error(result.output);
    return result;
  }

  /** Runs a command that has to fail without a stack trace, and gives its message. */
  async fail(...args) {
    const result = await this.run(args);
    expect(result.output).not.toMatch(/\n\s+at .*:\d+|may be a fault in tsx-pack/);
    expect(result).not.toMatchObject({ code: 0 });
    return result.stderr;
  }

  /** Runs the body of an async function in a new Node here, with `require`, and gives what it returns, through JSON. */
  async node(body, { env = {}, flags = [] } = {}) {
    // A file, as `node -e` would make globals of `require` and `__dirname`, and so hide their absence in ES modules.
    const file = this.path(`.run-${Math.random().toString(36).slice(2)}.cjs`);
    fs.writeFileSync(
      file,
      `(async () => {${body}\n})().then((value) => console.log('\\n=>' + JSON.stringify({ value })));`,
    );
    const result = await exec(process.execPath, [...flags, file], { cwd: this.root, env });
    fs.rmSync(file);
    if (result.code !== 0) throw new Error(`Node failed:\n${result.output}`);
    return JSON.parse(result.stdout.slice(result.stdout.lastIndexOf('\n=>') + 3)).value;
  }

  /** Evaluates an expression of `lib` against the three default builds. */
  async inEachBuild(expression, name = 'lib') {
    const evaluate = (load, NODE_ENV) => this.node(`const lib = ${load}; return ${expression};`, { env: { NODE_ENV } });
    return {
      development: await evaluate(`require('./dist/index.js')`, 'development'),
      production: await evaluate(`require('./dist/index.js')`, 'production'),
      esm: await evaluate(`await import('./dist/${name}.esm.js')`, 'development'),
    };
  }
}

/** The same value for each of the three default builds. */
export function everywhere(value) {
  return { development: value, production: value, esm: value };
}

/** Writes a project. Its package is called `lib`, unless the files say otherwise. */
export function project(files = {}, { folder = 'lib' } = {}) {
  const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'tsx-pack-test-')));
  folders.push(parent);
  const pkg = files['package.json'] ?? {};
  const isRaw = typeof pkg === 'string' || Buffer.isBuffer(pkg);
  return new Fixture(path.join(parent, folder)).write({
    ...files,
    'package.json': isRaw ? pkg : { name: 'lib', version: '1.0.0', ...pkg },
  });
}
