import type { Plugin } from 'rollup';
import type { JobContext } from '../context';

export function styles(context: JobContext): Plugin[] {
  void context;
  return [];
}
