import Module from 'node:module';
import { codeOf } from '../../base/errors';

type ResolveFilename = (request: string, ...rest: unknown[]) => string;

/** What tsdx and microbundle installed, so that a project could name it without having it. */
const CAME_WITH_THE_TOOL =
  /^(@babel\/(preset|plugin)-[\w-]+|babel-plugin-(macros|dev-expression|annotate-pure-calls))$/;

/** A proposal that has become standard goes by another name. */
const ownName = (request: string): string => request.replace('/plugin-proposal-', '/plugin-transform-');

let users = 0;
let isInstalled = false;

function install(): void {
  const loader = Module as unknown as { _resolveFilename: ResolveFilename };
  const resolve = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (request, ...rest) => {
    try {
      return resolve(request, ...rest);
    } catch (error) {
      if (users === 0 || codeOf(error) !== 'MODULE_NOT_FOUND' || !CAME_WITH_THE_TOOL.test(request)) throw error;
      try {
        // Most of the plugins are dependencies of preset-env, and a strict install shows them to it alone.
        return resolve(ownName(request), module, false, { paths: [__dirname, resolve('@babel/preset-env', module)] });
      } catch {
        throw error;
      }
    }
  };
  isInstalled = true;
}

/**
 * While `run` is at work, a Babel preset or plugin that the project has not installed resolves to our copy of it.
 * Babel has no option for this: it asks Node, from the folder of the config.
 */
export function withOwnPresets<T>(run: () => T): T {
  if (!isInstalled) install();
  const leave = (): void => void users--;
  let result: T | undefined;
  users++;
  try {
    return (result = run());
  } finally {
    if (result instanceof Promise) result.then(leave, leave);
    else leave();
  }
}
