import { isWithin, relativeTo } from './paths';

export function isDeclaration(file: string): boolean {
  return /\.d\.([cm]?ts|[^./\\]+\.ts)$/.test(file);
}

/** A TypeScript file that compiles to JavaScript. */
export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(file) && !isDeclaration(file);
}

export function isJavaScript(file: string): boolean {
  return /\.([cm]?js|jsx)$/.test(file);
}

/** Tests, stories, mocks and fixtures, by a path relative to the project. */
export function isTestOrStory(relative: string): boolean {
  return (
    /(^|\/)(__(tests?|mocks|fixtures|stories)__|tests?|stories|\.storybook)\//.test(relative) ||
    /\.(test|test-d|spec|stories|story|bench|cy)\.[^/]+$/.test(relative)
  );
}

/** Whether a file belongs to an installed package. The project itself may lie in a `node_modules`. */
export function isInstalled(root: string, file: string): boolean {
  if (!file.includes('node_modules')) return false;
  return /(^|[\\/])node_modules[\\/]/.test(isWithin(root, file) ? file.slice(root.length) : relativeTo(root, file));
}

/** Whether a Rollup module id is JavaScript or TypeScript that the user wrote. */
export function isOwnCode(root: string, id: string): boolean {
  return !id.startsWith('\0') && (isTypeScript(id) || isJavaScript(id)) && !isInstalled(root, id);
}
