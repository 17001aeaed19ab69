import type { Plugin } from 'rollup';
import type { JobContext } from '../context';

export function assertions(context: JobContext): Plugin[] {
  void context;
  return [];
}
