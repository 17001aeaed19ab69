// A test may mock `fs`, but not this.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');

/** Whether a snapshot file was written by Jest 29 or older. */
export function hasOldHeader(file: string): boolean {
  return existsSync(file) && readFileSync(file, 'utf8').startsWith('// Jest Snapshot v1, https://goo.gl/fbAQLP');
}
