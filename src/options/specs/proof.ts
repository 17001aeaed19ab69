import type { Specs } from '../spec';

export type ProofOptions = Record<never, never>;

export const proofSpecs: Specs<ProofOptions> = {};
