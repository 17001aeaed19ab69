/** A lower-case name as the camelcase package gives it, which also starts a word after a digit: `a11Y`. */
export function camelCase(name: string): string {
  return name
    .replace(/^[_.\- ]+/, '')
    .replace(/[_.\- ]+(.?)/g, (_, next: string) => next.toUpperCase())
    .replace(/\d[a-z]/g, (pair) => pair.toUpperCase());
}
