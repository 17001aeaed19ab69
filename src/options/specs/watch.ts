import type { Specs } from '../spec';

export type WatchOptions = Record<never, never>;

export const watchSpecs: Specs<WatchOptions> = {};
