import type { Tool } from '../old/types';
import { bundlib } from './bundlib';
import { microbundle } from './microbundle';
import { dtsCli, tsdx } from './tsdx';
import { tsdown, tsup, tsupNode } from './tsup';
import { tszip } from './tszip';

export const TOOLS: readonly Tool[] = [tsdx, dtsCli, tszip, microbundle, bundlib, tsup, tsupNode, tsdown];
