/** Constructor functions, which is also what classes become at ES5, are told by their capital. */
export const CONSTRUCTOR_NAME = /^_?[A-Z]/;

/** The variables that give an anonymous class or constructor its name, as in `const Point = class {}`. */
export function namingVariables(code: string): string[] {
  const matches = code.matchAll(/([\w$]+) = (?:[\w$]+ = )?(?:(class)\s*(?:\{|extends\b)|function\s*\()/g);
  return [
    ...new Set([...matches].flatMap(([, name = '', isClass]) => (isClass || CONSTRUCTOR_NAME.test(name) ? name : []))),
  ];
}
