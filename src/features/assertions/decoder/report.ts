// The decoder page holds these two functions as text, so each stands alone.

/** What a production error tells. */
export interface Report {
  code: string;
  args: string[];
}

/** Reads a code, a decoder's URL, or the whole message of a production error. */
export function readReport(text: string): Report | undefined {
  const listed = /#(\d+); arguments: (\[(?:"(?:[^"\\]|\\.)*",?)*\])/.exec(text);
  try {
    if (listed) return { code: listed[1]!, args: JSON.parse(listed[2]!) as string[] };
  } catch {
    return undefined;
  }
  // `invariant` is tsdx's name for the parameter, and a URL that ends in `=` may have chosen any other.
  const query = new URLSearchParams(/[?&]\S*/.exec(text)?.[0].replace(/#[^?]*$/, ''));
  const named = query.get('code') ?? query.get('invariant');
  const code =
    named ?? (/^\s*#?(\d+)\s*$/.exec(text) ?? /error #(\d+)/.exec(text) ?? /=(\d+)(?:&args|$)/.exec(text))?.[1];
  return code !== undefined && /^\d+$/.test(code)
    ? { code: code.replace(/^0+\B/, ''), args: query.getAll('args[]') }
    : undefined;
}

/** A message in parts: its own text at the even places, and between them the arguments, or `%s` for a missing one. */
export function fillMessage(format: string, args: readonly string[]): string[] {
  return format.split('%s').flatMap((text, index) => (index === 0 ? [text] : [args[index - 1] ?? '%s', text]));
}
