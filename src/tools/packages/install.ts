import spawn from 'cross-spawn';
import { UserError, codeOf } from '../../base/errors';
import type { PackageManager } from './package-manager';

/** What `npx` passes on about its own one-off install, which npm would apply to the project's. */
const ONE_OFF = /^npm_config_(package|call|yes|allow_scripts|global|local_prefix)$/i;

/** The environment for a package manager that works on a project of its own, whatever started us. */
export function managerEnv(): NodeJS.ProcessEnv {
  // Under NODE_ENV=production, devDependencies would be left out.
  return Object.fromEntries(Object.entries(process.env).filter(([key]) => key !== 'NODE_ENV' && !ONE_OFF.test(key)));
}

/** Runs the package manager in `root`, with its output shown. */
export function runManager({ name }: PackageManager, root: string, args: string[]): Promise<void> {
  const env = {
    ...managerEnv(),
    // In CI, Yarn would refuse to write the lock file.
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
  };
  return new Promise((resolve, reject) => {
    const fail = (problem: string, remedy: string): void =>
      reject(new UserError(`${name} ${args[0]}`, problem, `The files are written. ${remedy} run it again in ${root}.`));
    spawn(name, args, { cwd: root, env, stdio: 'inherit' })
      .on('error', (error) =>
        fail(codeOf(error) === 'ENOENT' ? `${name} was not found.` : `${error.message}.`, `Install ${name}, and`),
      )
      .on('close', (code, signal) => {
        if (code === 0) resolve();
        else fail(signal ? `was stopped by ${signal}.` : `failed with exit code ${code}.`, 'Mend what it reports, and');
      });
  });
}

/** Installs a project's dependencies after its package.json was written or changed. */
export function install(manager: PackageManager, root: string): Promise<void> {
  // In CI, pnpm would refuse to update the lock file.
  return runManager(manager, root, manager.name === 'pnpm' ? ['install', '--no-frozen-lockfile'] : ['install']);
}
