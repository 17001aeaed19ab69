import { flatConfig } from './flat-config';

/** `tsx-pack/eslint`. It is the module itself, so that `require` and a default import both give the list. */
export = flatConfig();
