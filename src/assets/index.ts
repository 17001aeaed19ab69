import type { BuildContext } from '../bundle/context';
import type { OutputFile } from '../write/types';

export async function assetOutputs(context: BuildContext): Promise<OutputFile[]> {
  void context;
  return [];
}
