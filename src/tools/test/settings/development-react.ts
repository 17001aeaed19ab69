/** React's own packages, as a pattern for paths with `/`. */
export const REACT_FOLDERS =
  '/node_modules/(react|react-dom|react-reconciler|react-(test|shallow)-renderer|scheduler)/';

const REACT = new RegExp(REACT_FOLDERS);

/** Undefined for a file that is not React's. Its production build has no `act`, without which nothing can be tested. */
export function developmentReact(code: string, file: string): string | undefined {
  return REACT.test(file.replaceAll('\\', '/')) ? code.replaceAll('process.env.NODE_ENV', '"development"') : undefined;
}
