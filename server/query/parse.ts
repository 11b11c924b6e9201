// A query's text to its syntax tree. docs/query-syntax.md describes the grammar.
import type { QueryProblem } from '../protocol';
import { Cursor, LimitError } from './cursor';
import { kindFilterNamed } from './filters';
import { lex, type CrateFilter, type Token } from './lexer';
import { MAX_QUERY_INPUTS, MAX_QUERY_LENGTH } from './limits';
import { functionQualifiers } from './lookahead';
import { parseImpl, startsImpl } from './parse-impl';
import { pathOf } from './parse-name';
import { parseSignature, parseWhereClause, startsSignature, type Signature } from './parse-signature';
import { TypeParser } from './parse-type';
import type { PredicateSyntax, QuerySyntax, TypeSyntax } from './syntax';

const LIST_ENDS = ['->', 'where', '{', ';'];
const DECLARATION_KEYWORDS = ['fn', 'struct', 'enum', 'trait', 'mod'];

/** Never throws. A half-typed query gives what could be read, and its first fault as `problem`. */
export function parseQuery(text: string): QuerySyntax {
  if (text.length > MAX_QUERY_LENGTH) {
    const message = `The query is longer than ${MAX_QUERY_LENGTH} characters`;
    return refused(text, { message, start: MAX_QUERY_LENGTH, end: text.length });
  }
  const { tokens, crateFilters, showsDoubtful, words } = lex(text);
  try {
    const query = parseBody(text, tokens, true) ?? parseBody(text, tokens, false) ?? refused(text, null);
    const problem = crateProblem(crateFilters);
    if (problem && problem.start < (query.problem?.start ?? Infinity)) query.problem = problem;
    query.words = words;
    if (showsDoubtful) query.showsDoubtful = true;
    query.crate = crateFilters[0]?.name || null;
    return query;
  } catch (error) {
    if (error instanceof LimitError) return refused(text, error.problem);
    throw error;
  }
}

const emptySignature = (): Signature => ({ inputs: [], outputs: null, functionName: null, generics: [], async: false });

function queryOf(
  text: string,
  signature: Signature,
  predicates: PredicateSyntax[],
  problem: QueryProblem | null,
): QuerySyntax {
  const { inputs, outputs, functionName, generics, async } = signature;
  return { text, inputs, outputs, functionName, generics, predicates, async, words: [], crate: null, problem };
}

const refused = (text: string, problem: QueryProblem | null): QuerySyntax =>
  queryOf(text, emptySignature(), [], problem);

function crateProblem(filters: CrateFilter[]): QueryProblem | null {
  const faulty = filters.find(({ name }) => name === '' || name !== filters[0].name);
  if (!faulty) return null;
  const message = faulty.name === '' ? "Expected a crate's name after `crate:`" : 'A query takes one `crate:` filter';
  return { message, start: faulty.start, end: faulty.end };
}

/** As a pasted signature, or as lists of types. Null if it is no signature, as in `fn(u8) -> u8, u8 -> u8`. */
function parseBody(text: string, tokens: Token[], asSignature: boolean): QuerySyntax | null {
  const cursor = new Cursor(text, tokens);
  const types = new TypeParser(cursor);
  if (cursor.at('#') && !cursor.atEnd(cursor.afterGroup(1))) types.skipAttributes();
  if (startsImpl(cursor)) {
    const { impl, generics } = parseImpl(cursor, types);
    parseEnding(cursor, types);
    return { ...queryOf(text, { ...emptySignature(), generics }, types.predicates, cursor.problem), impl };
  }
  if (asSignature && !startsSignature(cursor)) return null;
  const signature = asSignature ? parseSignature(cursor, types) : parseLists(cursor, types);
  if (asSignature && cursor.atAny([',', '->', '+']) && !signature.generics.length && !cursor.atEnd(1)) return null;
  parseEnding(cursor, types);
  refuseLongList(signature.inputs);
  refuseLongList(signature.outputs ?? []);
  return queryOf(text, signature, types.predicates, cursor.problem);
}

function parseLists(cursor: Cursor, types: TypeParser): Signature {
  const signature = emptySignature();
  const declared = parseDeclaration(cursor);
  if (declared) return { ...signature, inputs: [declared] };
  if (cursor.at('async') && cursor.peek(1).spaced && !cursor.atAny([',', 'where', '::'], 1) && hasArrow(cursor)) {
    signature.async = cursor.eat('async');
    signature.outputs = [];
  }
  // `where` and `{` mean something only after a type; alone, the first is a name and the second a fault.
  const opening = cursor.at('where') && cursor.atEnd(1) ? types.type() : null;
  if (cursor.atAny(['{', ';'])) cursor.skipUnexpected();
  signature.inputs = opening ? [opening] : types.elements(LIST_ENDS).types;
  while (cursor.eat('->')) {
    // `A -> B -> C`, as Hoogle has it, is `A, B -> C`.
    signature.inputs.push(...(signature.outputs ?? []));
    signature.outputs = types.elements(LIST_ENDS).types;
  }
  if (cursor.at('-', -1) && cursor.atEnd() && cursor.peek(-1).spaced) signature.outputs ??= [];
  const only = signature.inputs[0];
  if (signature.inputs.length === 1 && !signature.outputs && only.kind === 'const' && /^\d/.test(only.text)) {
    signature.inputs = [pathOf([cursor.source(only)], only)];
  }
  return signature;
}

function hasArrow(cursor: Cursor): boolean {
  let ahead = 0;
  while (!cursor.atEnd(ahead) && !cursor.at('->', ahead)) ahead++;
  return !cursor.atEnd(ahead);
}

/** `pub struct Name` is `struct:Name`, and so is a half-typed `fn name` a search for that function. */
function parseDeclaration(cursor: Cursor): TypeSyntax | null {
  const keyword = functionQualifiers(cursor);
  if (!cursor.atAny(DECLARATION_KEYWORDS, keyword) || !cursor.atName(keyword + 1)) return null;
  const after = cursor.at('<', keyword + 2) ? cursor.afterGroup(keyword + 2) : keyword + 2;
  if (!cursor.atEnd(after) && !cursor.atAny(['{', ';'], after)) return null;
  cursor.index += keyword;
  const filter = kindFilterNamed(cursor.next().text) ?? null;
  const name = cursor.next();
  if (cursor.at('<')) cursor.skipGroup();
  return { ...pathOf([name.text], name), filter };
}

/** A `where` clause, then a `;` or a function's body. */
function parseEnding(cursor: Cursor, types: TypeParser): void {
  if (cursor.eat('where')) parseWhereClause(cursor, types);
  while (cursor.eat(';') || cursor.eat(','));
  if (cursor.at('{')) return;
  if (cursor.at('->') && types.predicates.length > 0)
    cursor.report('`where` goes after the return type', cursor.peek());
  if (!cursor.atEnd()) cursor.skipUnexpected();
}

function refuseLongList(list: TypeSyntax[]): void {
  if (list.length <= MAX_QUERY_INPUTS) return;
  const message = `The query has more than ${MAX_QUERY_INPUTS} types on one side of the arrow`;
  throw new LimitError({ message, start: list[MAX_QUERY_INPUTS].start, end: list[list.length - 1].end });
}
