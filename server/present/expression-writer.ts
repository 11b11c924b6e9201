// An expression tree as a Rust programmer would write it.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { splitWords } from '../index/stems';
import type { AliasUse } from '../query/resolve-reading';
import type { Operator } from '../search/calls/operators';
import { Borrow } from '../search/calls/value';
import {
  type BlockExpression,
  type BorrowExpression,
  type ClosureExpression,
  type Expression,
  type FormatExpression,
  type LiteralExpression,
  walk,
} from '../search/expressions/expression';
import { innerHead, Tag, type Term } from '../types/term';
import { adjusted, BORROWS } from './arguments';
import { CallWriter, Inference } from './call-writer';
import { atLeast, borrowed, code, type Code, hole, list, postfix, Precedence, tight } from './code';
import type { CodeNames } from './code-names';

export interface WriterOptions {
  knowledge: Knowledge;
  operators: ReadonlyMap<ItemId, Operator>;
  names: CodeNames;
  aliases: readonly AliasUse[];
  /** Any expression may take an input's place, so each input appears once and never inside a format string. */
  isSnippet: boolean;
  /** The user's names for the inputs, which no variable of ours may hide. */
  inputNames: readonly (string | undefined)[];
}

const VARIABLE_NAMES = ['x', 'y', 'z', 'w', 'p', 'q'];

export class ExpressionWriter {
  private readonly calls: CallWriter;
  /** Code that stands in for a part of the tree: the variable of a block that changes a value. */
  private readonly replaced = new Map<Expression, Code>();

  constructor(readonly options: WriterOptions) {
    this.calls = new CallWriter(this);
  }

  /** `inference` says how much of the expression's type the code around it gives. `name` is for a hole. */
  write(expression: Expression, inference: Inference, name?: string): Code {
    const replacement = this.replaced.get(expression);
    if (replacement) return replacement;
    switch (expression.kind) {
      case 'input':
        return hole({ name: this.inputName(expression.index, expression.type, name), input: expression.index });
      case 'variable':
        return postfix(this.variableName(expression.index));
      case 'gap':
        return hole({ name: holeName(name, '') });
      case 'constant':
        return code(expression.text === '..' ? Precedence.Range : Precedence.Postfix, expression.text);
      case 'call':
        return this.calls.write(expression, inference);
      case 'borrow':
        return this.borrow(expression, inference);
      case 'cast': {
        const operand = atLeast(Precedence.Cast, this.write(expression.operand, Inference.None));
        return code(Precedence.Cast, operand, ` as ${this.options.names.type(expression.type)}`);
      }
      case 'unwrap': {
        const operand = tight(this.write(expression.operand, Math.min(inference, Inference.Arguments)));
        return expression.isTry
          ? postfix(operand, '?')
          : postfix(operand, '.', { text: 'unwrap', item: expression.item }, '()');
      }
      case 'await':
        return postfix(tight(this.write(expression.operand, Inference.None)), '.await');
      case 'element':
        return postfix(tight(this.write(expression.operand, Inference.None)), `.${expression.index}`);
      case 'closure':
        return this.closure(expression, inference);
      case 'format':
        return this.format(expression);
      case 'literal':
        return this.literal(expression, inference);
      case 'block':
        return this.block(expression);
    }
  }

  private inputName(index: number, type: Term, parameter: string | undefined): string {
    const { isSnippet, inputNames, knowledge } = this.options;
    return isSnippet ? (inputNames[index] ?? holeName(parameter ?? 'self', knowledge.index.name(innerHead(type)))) : '';
  }

  private variableName(index: number): string {
    return VARIABLE_NAMES.filter((name) => !this.options.inputNames.includes(name))[index] ?? `value${index}`;
  }

  /** Where the type is known, `&value` coerces through any number of `Deref`s. */
  private borrow({ operand, adjustment, from }: BorrowExpression, inference: Inference): Code {
    const value = this.write(operand, Inference.None);
    if (inference !== Inference.Whole || adjustment.borrow === Borrow.None) return adjusted(value, adjustment);
    return from.tag === Tag.Reference && adjustment.place.derefs > 0
      ? value
      : borrowed(BORROWS[adjustment.borrow], value);
  }

  /** `inference` is about its result. */
  private closure(closure: ClosureExpression, inference: Inference): Code {
    const { patterns, body } = closure;
    const path = this.calls.asFunction(closure, inference);
    if (path) return path;
    const used = new Set<number>();
    walk(body, (part) => void (part.kind === 'variable' && used.add(part.index)));
    const nameOf = (index: number): string => (used.has(index) || body.kind === 'gap' ? this.variableName(index) : '_');
    const parameters = patterns.map((each) =>
      typeof each === 'number' ? nameOf(each) : `(${each.map(nameOf).join(', ')})`,
    );
    // A closure's result is not coerced, whatever is known of it.
    const result = this.write(body, body.kind === 'borrow' ? Inference.None : inference, 'body');
    return code(Precedence.Any, `|${parameters.join(', ')}| `, result);
  }

  private format({ parts, precision }: FormatExpression): Code {
    const macro = { text: 'format!', item: parts[0].item };
    if (precision) {
      const [places, number] = [precision, parts[0].operand].map((each) => this.write(each, Inference.None));
      return postfix(macro, list('(', [postfix('"{:.*}"'), places, number], ')'));
    }
    const args: Code[] = [];
    const fields = parts.map(({ operand, spec }) => {
      const suffix = spec && `:${spec}`;
      if (operand.kind === 'variable') return `{${this.variableName(operand.index)}${suffix}}`;
      if (operand.kind === 'input' && !this.options.isSnippet) return `{a${operand.index}${suffix}}`;
      args.push(this.write(operand, Inference.None));
      return `{${suffix}}`;
    });
    return postfix(macro, list('(', [postfix(`"${fields.join('')}"`), ...args], ')'));
  }

  private literal({ form, elements }: LiteralExpression, inference: Inference): Code {
    const isRange = form.startsWith('range');
    const parts = elements.map((element) => this.write(element, isRange ? Inference.None : inference));
    const [first, second] = isRange ? parts.map((part) => atLeast(Precedence.Comparison, part)) : parts;
    switch (form) {
      case 'tuple':
        return list('(', parts, ')');
      case 'array':
        return list('[', parts, ']');
      case 'vec':
        return list('vec![', parts, ']');
      case 'range':
        return code(Precedence.Range, first, '..', second);
      case 'range from':
        return code(Precedence.Range, first, '..');
      case 'range to':
        return code(Precedence.Range, '..', first);
    }
  }

  private block({ statement, givesValue }: BlockExpression): Code {
    const receiver = statement.kind === 'call' ? statement.args[0] : undefined;
    const changed = (): Code => this.write(statement, Inference.None);
    if (!givesValue || !receiver) return code(Precedence.Any, '{ ', changed(), '; }');
    const value = this.write(receiver, Inference.None);
    if (receiver.kind === 'input' && !this.options.isSnippet)
      return code(Precedence.Any, '{ ', changed(), '; ', value, ' }');
    const variable = this.options.inputNames.includes('value') ? 'changed' : 'value';
    this.replaced.set(receiver, postfix(variable));
    return code(Precedence.Any, `{ let mut ${variable} = `, value, '; ', changed(), `; ${variable} }`);
  }
}

/** A parameter's own name where it is one and no pattern; for `self`, its type's. */
export function holeName(parameter: string | undefined, typeName: string): string {
  const name = parameter === 'self' ? splitWords(typeName).join('_') : parameter?.replace(/^_+/, '');
  return name && /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : 'value';
}
