import fs from 'node:fs';
import path from 'node:path';
import spawn from 'cross-spawn';
import { parseDocument, stringify } from 'yaml';
import { UserError, codeOf } from '../../base/errors';
import { ancestors, isFile, isWithin } from '../../base/paths';
import { isRecord, readText } from '../../base/read-text';
import { HAS_GROUPS } from '../consumer/kill-group';
import type { Scratch } from '../consumer/scratch';
import { findManager, installRoot } from '../packages/find-manager';
import { managerEnv } from '../packages/install';
import { isModernYarn, type PackageManager } from '../packages/package-manager';
import { NotCompared } from './types';

const OFFLINE =
  /ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ECONNRESET|E(SOCKET)?TIMEDOUT|ENETUNREACH|EHOSTUNREACH|ENOTCACHED|ERR_SOCKET_TIMEOUT|NO_OFFLINE_META|META_FETCH_FAIL|Connection ?Refused|FailedToOpenSocket|trouble with your network/i;
const NO_PACKAGE = /\bE?404\b|Not found|Couldn't find package|ENOVERSIONS/i;
const NO_VERSION =
  /No matching version|Couldn't find any versions|No candidates found|No version matching|tag .* not found|failed to return tag/i;

/** What `npm publish --dry-run --workspace a` hands down to its scripts, and would spoil an install. */
const OF_THE_CALLER =
  /^npm_config_(dry_run|workspaces?|include_workspace_root|tag|json|loglevel|silent|recursive|filter|ignore_scripts)$/i;

/** No script runs, peers are left to the project, and a registry that is down is not waited for. */
function commandFor(manager: PackageManager, wanted: string): { args: string[]; env?: NodeJS.ProcessEnv } {
  if (isModernYarn(manager)) {
    return {
      args: ['add', '--mode=skip-build', wanted],
      env: {
        YARN_ENABLE_SCRIPTS: '0',
        YARN_NODE_LINKER: 'node-modules',
        YARN_HTTP_RETRY: '0',
        YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
      },
    };
  }
  const own = {
    npm: [
      '--prefix=.',
      '--legacy-peer-deps',
      '--no-audit',
      '--no-fund',
      '--no-update-notifier',
      '--no-engine-strict',
      '--prefer-online',
      '--fetch-retries=0',
    ],
    pnpm: [
      '--ignore-pnpmfile',
      '--config.auto-install-peers=false',
      '--config.strict-peer-dependencies=false',
      '--config.fetch-retries=0',
    ],
    yarn: ['--non-interactive', '--ignore-engines', '--no-progress'],
    bun: ['--omit=peer'],
  };
  return { args: ['add', wanted, '--ignore-scripts', ...own[manager.name]] };
}

/** Yarn looks for its settings in the folders above. The others read only those of the project that they install. */
function prepareProject(folder: string, root: string, top: string, manager: PackageManager): void {
  const write = (name: string, text: string): void => fs.writeFileSync(path.join(folder, name), text, { mode: 0o600 });
  const own = ancestors(root)
    .filter((one) => isWithin(top, one))
    .reverse();
  const found = (name: string): string[] =>
    own
      .map((one) => path.join(one, name))
      .filter(isFile)
      .map(readText);
  write('package.json', '{ "name": "earlier-release", "private": true }\n');
  write('.npmrc', found('.npmrc').join('\n'));
  if (manager.name === 'yarn') write('yarn.lock', '');
  if (manager.name === 'bun') write('bunfig.toml', found('bunfig.toml').at(-1) ?? '');
  if (manager.name !== 'pnpm') return;
  const settings: unknown = parseDocument(found('pnpm-workspace.yaml').at(-1) ?? '').toJS();
  const kept = Object.entries(isRecord(settings) ? settings : {}).filter(([key]) =>
    /registr|proxy|ssl|releaseAge/i.test(key),
  );
  write('pnpm-workspace.yaml', stringify({ ...Object.fromEntries(kept), packages: ['.'] }));
}

/** Resolves to what the package manager printed, if it failed. */
function run(
  { root, adopt }: Scratch,
  name: string,
  args: string[],
  extra: NodeJS.ProcessEnv = {},
): Promise<{ ok: boolean; output: string }> {
  const inherited = Object.entries(managerEnv()).filter(([key]) => !OF_THE_CALLER.test(key));
  // The variable reaches the package manager that prepares a dependency from git, as the flag does not.
  const env = { ...Object.fromEntries(inherited), npm_config_ignore_scripts: 'true', FORCE_COLOR: '0', ...extra };
  const child = spawn(name, args, { cwd: root, env, stdio: ['ignore', 'pipe', 'pipe'], detached: HAS_GROUPS });
  adopt(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream?.setEncoding('utf8').on('data', (text) => (output += text));
  return new Promise((resolve, reject) => {
    const absent = new UserError(
      '--against',
      `${name}, which this project uses, was not found.`,
      `Install ${name}, or give --against a tarball or a folder.`,
    );
    child.on('error', (error) => reject(codeOf(error) === 'ENOENT' ? absent : error));
    child.on('close', (code) => resolve({ ok: code === 0, output }));
  });
}

function explain(output: string, manager: string, name: string, spec: string): UserError {
  // Yarn gives the status and the URL on lines of their own.
  const lines = output
    .replace(/(Response Code: 404)[^]*?Request URL:/g, '$1')
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !/complete log/.test(line));
  // A dependency that is missing must not pass for a package that was never published.
  const namesIt = (line: string): boolean =>
    line
      .replace(/%2f/gi, '/')
      .replace(/%40/g, '@')
      .split(/[\s"'‘’]+/)
      .some((word) => {
        const bare = word.replace(/(?<=.)@.*|[:.,]+$/, '');
        return bare === name || (/^https?:/.test(word) && word.replace(/[:.,]+$/, '').endsWith(`/${name}`));
      });
  const says = (pattern: RegExp): boolean =>
    lines.some((line) => pattern.test(line) && namesIt(line) && !/required by/.test(line));
  const [cause] = OFFLINE.exec(output) ?? [];
  if (cause) {
    const remedy = 'Check the network and the registry in your settings, or give --against a tarball or a folder.';
    return new NotCompared(
      'offline',
      `there is no network: ${manager} could not reach the registry (${cause}), so nothing was compared.`,
      remedy,
    );
  }
  if (says(NO_VERSION) && spec !== 'latest') {
    return new UserError(
      '--against',
      `the registry has no ${name}@${spec}.`,
      'Name a version or a tag that is published, or the path of a tarball or a folder.',
    );
  }
  if (says(NO_VERSION) || says(NO_PACKAGE)) {
    return new NotCompared(
      'unpublished',
      `There is no earlier release of ${name} in the registry, so nothing was compared.`,
      '',
    );
  }
  const problem = `${manager} could not install ${name}@${spec}:\n    ${lines.slice(-12).join('\n    ')}`;
  return new UserError('--against', problem, 'Mend what it reports, or give --against a tarball or a folder.');
}

/** Installs a release in `scratch`, which lies inside the project, with the project's package manager. Gives its folder. */
export async function download(scratch: Scratch, root: string, name: string, spec: string): Promise<string> {
  const top = installRoot(root);
  const manager = findManager(top, process.env.npm_config_user_agent);
  prepareProject(scratch.root, root, top, manager);
  if (manager.name === 'yarn')
    manager.version = (await run(scratch, 'yarn', ['--version'])).output.match(/^\d+\.\S+/m)?.[0];
  const { args, env } = commandFor(manager, `${name}@${spec}`);
  const { ok, output } = await run(scratch, manager.name, args, env);
  const folder = path.join(scratch.root, 'node_modules', name);
  if (!ok || !isFile(path.join(folder, 'package.json'))) throw explain(output, manager.name, name, spec);
  return fs.realpathSync(folder);
}
