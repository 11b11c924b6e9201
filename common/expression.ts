// A result's expression, as every surface shows it.
import type { ChainStep, MatchKind, SearchResult, Spelling, TextRange } from '../server/protocol';
import { lex } from './lexer';

/** A stretch of an expression's text. */
export interface Piece {
  text: string;
  role?: 'input' | 'gap';
  /** The item that the text names. */
  step?: ChainStep;
}

type Span = TextRange & Piece;

/** Rows of the other kinds answer a question about an item, so the item is their headline. */
const EXPRESSION_MATCHES: MatchKind[] = ['exact', 'adapted', 'chain', 'partial'];

/** The code that heads the row, with `a0`, `a1`, ... for the inputs. Null if the row is headed by its item. */
export function codeOf({ match, code, call }: SearchResult): string | null {
  return EXPRESSION_MATCHES.includes(match) ? (code ?? call) : null;
}

/** Code such as `a0 as f64` uses no item. Its row has the path of a type or trait, whose signature says nothing of it. */
export function isLanguageOnly(result: SearchResult): boolean {
  return codeOf(result) !== null && !result.steps && (result.kind === 'primitive' || result.kind === 'trait');
}

/** Whether the row's path and signature say what it does. Those of a longer expression are only its last item's. */
export function isOneItem(result: SearchResult): boolean {
  return !result.steps && !isLanguageOnly(result);
}

/** The row's code with each input under the name that an insertion gives it: `path.parent()` for `a0.parent()`. */
export function namedCodeOf(result: SearchResult): string | null {
  const pieces = piecesOf(result);
  return pieces && pieces.map(({ text }) => text).join('');
}

/** `namedCodeOf`, cut at the inputs, gaps and items. */
export function piecesOf(result: SearchResult): Piece[] | null {
  const code = codeOf(result);
  if (code === null) return null;
  const values = valuesIn(code, inputNames(result, code));
  const items = (result.steps ?? []).flatMap((step): Span[] =>
    step.range ? [{ ...step.range, text: code.slice(step.range.start, step.range.end), step }] : [],
  );
  const overlapsValue = (item: Span): boolean => values.some(({ start, end }) => start < item.end && item.start < end);
  const spans = [...values, ...items.filter((item) => !overlapsValue(item))].sort((a, b) => a.start - b.start);

  const pieces: Piece[] = [];
  let at = 0;
  for (const { start, end, ...piece } of spans) {
    if (start < at) continue;
    pieces.push({ text: code.slice(at, start) }, piece);
    at = end;
  }
  return [...pieces, { text: code.slice(at) }].filter(({ text }) => text);
}

/** The row as it would be with another of its spellings, so that this can be shown and inserted like any row. */
export function withSpelling(result: SearchResult, { call, imports, insertion }: Spelling): SearchResult {
  return { ...result, call, code: call, imports, insertion, steps: undefined, spellings: undefined };
}

/** The inputs and gaps, and the strings, since a format string may name an input. */
function valuesIn(code: string, names: Map<number, string>): Span[] {
  const named = (input: string): string => names.get(Number(input.slice(1))) ?? input;
  return lex(code).flatMap(({ kind, text, start, end }): Span[] => {
    if (kind === 'string') return [{ start, end, text: text.replace(/(?<=\{)a\d+(?=[:}])/g, named) }];
    if (text === '…') return [{ start, end, text, role: 'gap' }];
    const isMember = /(::|[^.]\.)$/.test(code.slice(0, start));
    return /^a\d+$/.test(text) && !isMember ? [{ start, end, text: named(text), role: 'input' }] : [];
  });
}

/** A name that two inputs share, or that a closure's parameter has, gets the input's number. */
function inputNames({ insertion }: SearchResult, code: string): Map<number, string> {
  const given = new Map<number, string>();
  for (const part of insertion?.parts ?? [])
    if (typeof part !== 'string' && part.input !== undefined && part.name) given.set(part.input, part.name);
  const parameters = [...code.matchAll(/[(,] ?(?:move )?\|([^|]*)\|/g)].flatMap(([, list]) => lex(list));
  const taken = [...given.values(), ...parameters.map(({ text }) => text)];
  const isShared = (name: string): boolean => taken.indexOf(name) !== taken.lastIndexOf(name);
  return new Map([...given].map(([input, name]) => [input, isShared(name) ? `${name}_${input + 1}` : name]));
}
