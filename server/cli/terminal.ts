import { createColors } from 'picocolors';

export type Colors = ReturnType<typeof createColors>;

export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (FORCE_COLOR) return createColors(FORCE_COLOR !== '0');
  return createColors(stream.isTTY === true && !NO_COLOR && TERM !== 'dumb');
}

/** Text from crates and queries, with each character that a terminal would obey replaced by a space. */
export function inert(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, ' ');
}
