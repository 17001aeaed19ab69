import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import spawn from 'cross-spawn';
import { cleanEnv } from '../support/project';

/** A guard against hangs, which leaves room for several installs on a busy machine. */
export const PATIENCE = 900_000;

/** A path in the folder that global-setup.ts fills once for all test files. */
export function shared(...segments) {
  if (!process.env.TSX_PACK_TEST_SHARED) throw new Error('Run these tests with npm run test:installed.');
  return path.join(process.env.TSX_PACK_TEST_SHARED, ...segments);
}

/** The checkout, as `npm pack` packs it. */
export const tarball = () => shared('tsx-pack.tgz');
/** The checkout, as a local git URL. */
export const gitUrl = () => `git+${pathToFileURL(shared('repository'))}`;
/** Yarn 4. Plain `yarn` is Yarn 1. */
export const modernYarn = () => shared('modern-yarn/node_modules/.bin/yarn');

/** A user's shell, with pnpm, Yarn, Bun, Turborepo, publint and attw. Caches go when the run ends; nothing phones home. */
function environment(command) {
  // `npm run` has put the checkout's own tools on the PATH, and its own settings into the environment.
  const inherited = Object.entries(cleanEnv()).filter(
    ([key]) => !/^(path|init_cwd|npm_config_(local_prefix|omit_lockfile.*|loglevel))$/i.test(key),
  );
  const folders = process.env.PATH.split(path.delimiter).filter((folder) => !/node_modules.\.bin$/.test(folder));
  const own = path.isAbsolute(command) ? [path.dirname(command)] : [];
  return {
    ...Object.fromEntries(inherited),
    PATH: [...own, shared('tools/node_modules/.bin'), ...folders].join(path.delimiter),
    GIT_CONFIG_GLOBAL: shared('gitconfig'),
    npm_config_cache: shared('cache/npm'),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
    XDG_CACHE_HOME: shared('cache'),
    XDG_DATA_HOME: shared('data'),
    XDG_STATE_HOME: shared('state'),
    BUN_INSTALL_CACHE_DIR: shared('cache/bun'),
    YARN_CACHE_FOLDER: shared('cache/yarn'),
    YARN_GLOBAL_FOLDER: shared('data/yarn'),
    [command === modernYarn() ? 'YARN_NPM_REGISTRY_SERVER' : 'YARN_REGISTRY']: process.env.TSX_PACK_TEST_REGISTRY,
    YARN_ENABLE_TELEMETRY: '0',
    STORYBOOK_DISABLE_TELEMETRY: '1',
    TURBO_TELEMETRY_DISABLED: '1',
    TURBO_NO_UPDATE_NOTIFIER: '1',
    DO_NOT_TRACK: '1',
    NO_COLOR: '1',
  };
}

/** Starts a command. `output` grows as it prints, and `ended` resolves when it has ended. */
export function start(cwd, command, ...args) {
  const child = spawn(command, args, { cwd, env: environment(command), stdio: ['ignore', 'pipe', 'pipe'] });
  const running = { stdout: '', output: '', code: undefined };
  child.stdout.setEncoding('utf8').on('data', (text) => (running.stdout += text));
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (running.output += text));
  }
  running.ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code) => {
      running.code = code;
      resolve({ code, stdout: running.stdout, output: running.output });
    });
  });
  running.stop = () => (child.kill(), running.ended);
  /** Waits until `condition` gives something, and fails if the command ends first or seems to hang. */
  running.until = async (condition) => {
    for (const deadline = Date.now() + 120_000; running.code === undefined && Date.now() < deadline; await sleep(50)) {
      const value = condition();
      if (value) return value;
    }
    throw new Error(`Waited in vain for ${condition}:\n${running.output}`);
  };
  return running;
}

/** Runs a command to its end, whatever its exit code. */
export function attempt(cwd, command, ...args) {
  return start(cwd, command, ...args).ended;
}

/** Runs a command, and throws with its output if it fails. */
export async function sh(cwd, command, ...args) {
  const result = await attempt(cwd, command, ...args);
  if (result.code !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${result.code}:\n${result.output}`);
  return result;
}

/** A command of the project's own dependencies. */
export function bin(fixture, name) {
  return fixture.path(`node_modules/.bin/${name}`);
}

/** Adds tsx-pack to a project with the command that docs/create.md gives. */
export function addTsxPack(fixture, manager, spec = tarball(), ...more) {
  const isGit = spec.startsWith('git+');
  const flags = {
    npm: isGit ? ['--allow-git=root'] : [],
    pnpm: ['--allow-build=!@parcel/watcher', ...(isGit ? [`--allow-build=tsx-pack@${spec}`] : [])],
  };
  return sh(fixture.root, manager, 'add', '-D', ...flags[manager], ...more, spec);
}
