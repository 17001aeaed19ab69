import type { CompilerOptions } from './types';

/** Whether the tsconfig leaves JSX to another tool. */
export function preservesJsx({ jsx }: CompilerOptions): boolean {
  return jsx === 'preserve' || jsx === 'react-native';
}
