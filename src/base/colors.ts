import { createColors } from 'picocolors';

export type Colors = ReturnType<typeof createColors>;

/** Colours for a terminal, and none for anything else, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. */
export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR || FORCE_COLOR === '0') return createColors(false);
  return createColors(Boolean(FORCE_COLOR) || (Boolean(stream.isTTY) && TERM !== 'dumb'));
}
