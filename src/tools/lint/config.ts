import type { Linter } from 'eslint';
import { flatConfig } from './flat-config';

const config: Linter.Config[] = flatConfig();

/** `tsx-pack/eslint`. It is the module itself, so that `require` and a default import both give the list. */
export = config;
