import type { JestConfig } from './merge';

let current: JestConfig = {};

/**
 * Gives the path to pass as `--config`: this file. A config given as JSON would lose its regular expressions, and Jest
 * would lay it over each of its `projects`.
 */
export function handOver(config: JestConfig): string {
  current = config;
  return __filename;
}

export default function config(): JestConfig {
  return current;
}
