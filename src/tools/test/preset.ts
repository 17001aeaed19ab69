import { presetConfig } from './config/defaults';

/** `preset: 'tsx-pack'`. */
export = presetConfig();
