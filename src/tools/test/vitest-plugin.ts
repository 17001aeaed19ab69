import { createPlugin } from './vitest/plugin';

/** `tsx-pack/vitest`: gives the code under test the meaning that it has in the build. */
function tsxPack(options: tsxPack.Options = {}): { name: string } {
  return createPlugin(options);
}

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to export a type beside `export =`
declare namespace tsxPack {
  interface Options {
    /** Show the value of each part of a failing `assert(…)`. By default, as the tsx-pack config says. */
    powerAssert?: boolean;
    /** The profile of the tsx-pack config to take options from. */
    profile?: string;
  }
}

export = tsxPack;
