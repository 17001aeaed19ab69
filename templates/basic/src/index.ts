/** Adds two numbers. */
export function sum(a: number, b: number): number {
  if (__DEV__ && Number.isNaN(a + b)) {
    console.warn(`The sum of ${a} and ${b} is not a number.`);
  }
  return a + b;
}
