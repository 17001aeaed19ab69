import { assertions } from '../../features/assertions/feature';
import { assets } from '../../features/assets/feature';
import { attributes } from '../../features/attributes/feature';
import { mangle } from '../../features/mangle/feature';
import { minify } from '../../features/minify/feature';
import { paths } from '../../features/paths/feature';
import { userPlugins } from '../../features/plugins/feature';
import { styles } from '../../features/styles/feature';
import { urls } from '../../features/urls/feature';
import type { Feature } from '../../stages/bundle/job/context';

/** Those that share a slot of the pipeline run in this order. Each loads its heavy parts only when it is used. */
export const FEATURES: readonly Feature[] = [
  userPlugins,
  styles,
  assets,
  attributes,
  assertions,
  paths,
  urls,
  mangle,
  minify,
];
