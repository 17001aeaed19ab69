// For a `.cts` file, the compiler writes `require("tslib")`. A linker would keep all of tslib for that, so the call is
// led to a module that has only the helpers which the file names.

const PREFIX = '\0tslib.js?';

/** The id of that module for some code, or undefined where the code may ask for any helper. */
export function helpersIdFor(code: string, written: string): string | undefined {
  if (written.includes('tslib')) return undefined;
  return PREFIX + [...new Set(code.match(/\b__[a-z][a-zA-Z]+\b/g))].sort().join();
}

export function isHelpersId(id: string): boolean {
  return id.startsWith(PREFIX);
}

/** The code of that module. Names that `tslib`, the code of them all, does not export are left out. */
export function helpersCode(id: string, tslib: string): string {
  const isExported = (name: string): boolean => new RegExp(`^export \\w+ ${name}\\b`, 'm').test(tslib);
  const names = id.slice(PREFIX.length).split(',').filter(Boolean).filter(isExported);
  return `export { ${names.join(', ')} } from 'tslib';`;
}
