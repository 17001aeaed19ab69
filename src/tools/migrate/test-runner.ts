import path from 'node:path';
import { globSync } from 'tinyglobby';
import { readText } from '../../base/read-text';

/** Jest's earlier runner, in the release that fits our Jest. */
export const JASMINE = { name: 'jest-jasmine2', range: '^30.0.0' };

/** The globals that only jasmine2 has. */
const GLOBALS = /(?<![\w.$]|\.\s+)((spyOn|fail|pending)\(|jasmine\.)/;
/** Under jest-circus, React's pending updates run between a test and its hooks, and so outside `act`. */
const RENDERS = /['"](@testing-library\/react[\w/-]*|react-dom\/test-utils|react-test-renderer|enzyme)['"]/;
const WAITS = /\b(async|done|then)\b/;

/** The first test or set-up file that may fail under jest-circus. A wrong hit costs only an install. */
export function needsJasmine(folder: string): string | undefined {
  const patterns = ['**/*.{test,spec}', '**/{test,tests,__tests__}/**/*', '**/*[sS]etup*'];
  return globSync(
    patterns.map((pattern) => `${pattern}.{ts,tsx,js,jsx}`),
    { cwd: folder, ignore: ['**/node_modules/**', 'dist/**'] },
  )
    .sort()
    .find((file) => {
      const text = readText(path.join(folder, file));
      return GLOBALS.test(text) || (RENDERS.test(text) && WAITS.test(text));
    });
}
