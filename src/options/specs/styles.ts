import type { Specs } from '../spec';

export type StyleOptions = Record<never, never>;

export const styleSpecs: Specs<StyleOptions> = {};
