import path from 'node:path';
import type { Warning } from '../../../base/errors';
import type { JestConfig } from './merge';

export interface JestRun {
  config: JestConfig;
  args: string[];
}

const FLAG = /^--notify(=true)?$/;

function hasNotifier(): boolean {
  try {
    // It is an optional peer of Jest, so it has to be found from there.
    return Boolean(require.resolve('node-notifier', { paths: [path.dirname(require.resolve('jest'))] }));
  } catch {
    return false;
  }
}

/** Jest once brought node-notifier. Now it crashes when it is to notify without that package. */
export function withUsableNotify({ config, args }: JestRun, warn: (warning: Warning) => void): JestRun {
  const isFlag = args.some((arg) => FLAG.test(arg));
  if (!(isFlag || config.notify) || hasNotifier()) return { config, args };
  warn({
    where: isFlag ? '--notify' : '"notify" in the Jest config',
    problem: 'left out, because node-notifier is not installed.',
    remedy: 'Add node-notifier to "devDependencies" to get notifications.',
  });
  return { config: { ...config, notify: false }, args: args.map((arg) => (FLAG.test(arg) ? '--notify=false' : arg)) };
}
