import type { Plugin } from 'rollup';
import type { JobContext } from '../context';

export function mangleProperties(context: JobContext): Plugin[] {
  void context;
  return [];
}
