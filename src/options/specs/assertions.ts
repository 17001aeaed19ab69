import type { Specs } from '../spec';

export type AssertionOptions = Record<never, never>;

export const assertionSpecs: Specs<AssertionOptions> = {};
