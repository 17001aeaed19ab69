/** What a comment says to tell a consumer's bundler how to treat an `import()`, a `require` or a `new URL`. */
export const HINT = /\b(?:webpack|turbopack|rspack)[A-Z]\w*\s*:|@vite-ignore/;

export function countHints(code: string): number {
  return code.split(HINT).length - 1;
}
