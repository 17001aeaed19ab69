import type { Feature } from '../../stages/bundle/job/context';

export const assets: Feature = {
  outputs: async (context) => (context.project.options.assets ? (await import('./index')).assetOutputs(context) : []),
};
