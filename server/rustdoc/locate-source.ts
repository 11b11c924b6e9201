/** 1-based, in UTF-16 units. */
export interface Position {
  line: number;
  column: number;
}

/** A source file, and the conversion between rustc's positions, offsets in the text, and an editor's positions. */
export class SourceText {
  /** Without a byte-order mark, which neither rustc nor an editor counts. */
  readonly text: string;
  private readonly lineStarts = [0];
  /** The offsets of the characters that are one column to rustc and two to an editor. */
  private readonly astrals: number[];

  constructor(content: string) {
    const text = (this.text = content.startsWith('\ufeff') ? content.slice(1) : content);
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.lineStarts.push(end + 1);
    this.astrals = Array.from(text.matchAll(/[\ud800-\udbff]/g), (match) => match.index);
  }

  /** Of a 1-based line, and the number of code points before the place. Undefined if the file has no such place. */
  offsetOf(line: number, codePoints: number): number | undefined {
    const { astrals, lineStarts } = this;
    const lineStart = lineStarts[line - 1] as number | undefined;
    if (lineStart === undefined || codePoints < 0) return undefined;
    let offset = lineStart + codePoints;
    for (let at = countBelow(astrals, lineStart); at < astrals.length && astrals[at] < offset; at++) offset++;
    return offset < (lineStarts[line] ?? this.text.length + 1) ? offset : undefined;
  }

  positionOf(offset: number): Position {
    const line = countBelow(this.lineStarts, offset + 1);
    return { line, column: offset - this.lineStarts[line - 1] + 1 };
  }
}

function countBelow(sorted: number[], bound: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
