import type { Specs } from '../spec';

export type MangleOptions = Record<never, never>;

export const mangleSpecs: Specs<MangleOptions> = {};
