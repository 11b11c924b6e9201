import type { TextRange } from '../../server/protocol';
import { LOOKAROUND, RustSource } from './source';

/** What a call inserted at a selection takes in: the expression selected, or the one whose name the caret touches. */
export function wrappedRange(source: RustSource, { start, end }: TextRange): TextRange {
  const text = source.text.slice(start, end);
  // A selection made by lines holds more than the expression.
  const selected = text.trim().replace(/\s*;$/, '');
  if (selected) return { start: start + text.indexOf(selected), end: start + text.indexOf(selected) + selected.length };

  const name = source.tokenAt(end);
  if (!source.isName(name)) return { start: end, end };
  let [first, last] = [name, name];
  while (source.at(last + 1) === '::') {
    const next = source.at(last + 2) === '<' ? source.skipAngles(last + 2) - 1 : last + 2;
    if (!source.isName(next) && source.at(next) !== '>') break;
    last = next;
  }
  if (source.at(last + 1) === '!' && source.at(last + 2) !== '=') last++;
  if (/^[([]$/.test(source.at(last + 1))) last = source.skip(last + 1) - 1;
  while (['.', '::'].includes(source.at(first - 1)) && source.at(first - 2) !== '.' && first > 1) {
    first = operandStart(source, first - 2);
  }
  return { start: source.tokens[first].start, end: source.tokens[last].end };
}

/** The first token of `name`, `name(a)?`, `name[a]`, `name![a]`, `Name { a }` or `<A>`, given the last. */
function operandStart(source: RustSource, last: number): number {
  const text = source.at(last);
  if (text === '?' && last > 0) return operandStart(source, last - 1);
  if (text === '>') return openingAngle(source, last) ?? last;
  if (!/^[)\]}]$/.test(text)) return last;
  const open = Math.max(source.parent(last), 0);
  const before = source.at(open - 1);
  if (before === '!' && source.isName(open - 2)) return open - 2;
  if (text === '}') return blockStart(source, open);
  // The `>` of `a > (b)` closes nothing.
  const angle = before === '>' ? openingAngle(source, open - 1) : undefined;
  if (angle !== undefined && source.at(angle - 1) === '::') return angle;
  return source.isName(open - 1) || /^[)\]?]$/.test(before) ? operandStart(source, open - 1) : open;
}

/** A `match`, an `unsafe` block and a struct's value all start before their brace. */
function blockStart(source: RustSource, brace: number): number {
  const keyword = source.find({ from: source.statementStart(brace), to: brace }, 'match');
  if (keyword < brace) return keyword;
  return source.isName(brace - 1) || source.at(brace - 1) === 'unsafe' ? brace - 1 : brace;
}

function openingAngle(source: RustSource, closing: number): number | undefined {
  for (let at = closing - 1; at >= Math.max(0, closing - LOOKAROUND); at--) {
    if (source.at(at) === '<' && source.skipAngles(at) === closing + 1) return at;
  }
  return undefined;
}

/** Whether an expression would come apart under `.method()` or `&`. */
export function isCompound(expression: string): boolean {
  const source = new RustSource(expression);
  for (let at = 0; at < source.tokens.length; at = source.skip(at)) {
    if (source.at(at) === '<' && source.at(at - 1) === '::') at = Math.max(source.skipAngles(at) - 1, at);
    else if (!isPostfixPart(source, at)) return true;
  }
  return false;
}

function isPostfixPart(source: RustSource, at: number): boolean {
  const { kind, text } = source.tokens[at];
  if (kind === 'keyword') return ['self', 'crate', 'super', 'await', 'true', 'false'].includes(text);
  if (text === '!') return source.isName(at - 1) && /^[([{]$/.test(source.at(at + 1));
  if (text === '.') return source.at(at + 1) !== '.';
  return kind !== 'punctuation' || ['::', '?', '(', '['].includes(text);
}
