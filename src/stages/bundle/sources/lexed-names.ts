/** What Node's `import` finds in a CommonJS module. */
export interface LexedNames {
  names: string[];
  /** The specifiers whose names it passes on. */
  passedOn: string[];
}

export async function lexNames(code: string): Promise<LexedNames> {
  const lexer = await import('cjs-module-lexer');
  await lexer.init();
  try {
    const { exports: names, reexports: passedOn } = lexer.parse(code);
    return { names, passedOn };
  } catch {
    // It is an ES module, or not JavaScript. Node finds no names in it either.
    return { names: [], passedOn: [] };
  }
}
