// A hit's expression as the keys of a result: the code to show, the call that is promised, and the snippet to insert.
import type { ItemId } from '../index/linked-crate';
import type { Insertion, TextRange } from '../protocol';
import type { Hit } from '../search/hit';
import type { Expression } from '../search/expressions/expression';
import type { Search } from '../search/search';
import { Holds } from '../types/term';
import { Inference } from './call-writer';
import { type Code, codeText, Precedence, snippetParts } from './code';
import { CodeNames } from './code-names';
import { ExpressionWriter } from './expression-writer';
import { namesFromTypes } from './input-names';

export interface ExpressionText {
  text: string;
  mentions: (TextRange & { item: ItemId })[];
  imports: string[];
  /** The open file has a path to everything that it names. */
  isNameable: boolean;
}

export function expressionText(search: Search, hit: Hit, expression: Expression): ExpressionText {
  const { code, names } = write(search, hit, expression, false);
  return { ...codeText(code), imports: names.imports, isNameable: names.isComplete };
}

export function expressionSnippet(search: Search, hit: Hit, expression: Expression): Insertion {
  const { code, names } = write(search, hit, expression, true);
  return toInsertion(code, names);
}

export function toInsertion(code: Code, { imports }: CodeNames): Insertion {
  return { parts: snippetParts(code), imports, tight: code.precedence === Precedence.Postfix };
}

function write(
  search: Search,
  { reading }: Hit,
  expression: Expression,
  isSnippet: boolean,
): { code: Code; names: CodeNames } {
  const { knowledge, viewpoint, memory, params } = search;
  const names = new CodeNames(knowledge, viewpoint);
  const inputs = reading?.inputs ?? [];
  const typeNames = isSnippet ? namesFromTypes(knowledge.index, inputs) : [];
  const inputNames = inputs.map((_, at) => params.inputs?.[at]?.name ?? typeNames[at]);
  const aliases = reading?.aliases.filter(({ written }) => viewpoint.pathTo(written.head)) ?? [];
  const writer = new ExpressionWriter({
    knowledge,
    operators: memory.operators,
    names,
    aliases,
    isSnippet,
    inputNames,
  });
  // A call is promised where its result is given the wanted type. A snippet goes wherever the caret is.
  const isTyped = reading && !(reading.output.holds & Holds.Variable) && (!isSnippet || params.context?.typed);
  return { code: writer.write(expression, isTyped ? Inference.Whole : Inference.Likely), names };
}
