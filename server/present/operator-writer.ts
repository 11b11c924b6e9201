// A call to an operator's trait, as the operator.
import type { Knowledge } from '../index/knowledge';
import type { Operator } from '../search/calls/operators';
import { Borrow } from '../search/calls/value';
import { type CallExpression, ReceiverForm } from '../search/expressions/expression';
import { innerHead } from '../types/term';
import { exact, passed } from './arguments';
import { atLeast, borrowed, code, type Code, dereferenced, postfix, Precedence, prefixed, tight } from './code';

const PRECEDENCES: Record<string, Precedence> = {
  '*': Precedence.Product,
  '/': Precedence.Product,
  '%': Precedence.Product,
  '+': Precedence.Sum,
  '-': Precedence.Sum,
  '<<': Precedence.Shift,
  '>>': Precedence.Shift,
  '&': Precedence.BitAnd,
  '^': Precedence.BitXor,
  '|': Precedence.BitOr,
};

export function writeOperator(
  knowledge: Knowledge,
  { form, sign }: Operator,
  expression: CallExpression,
  values: Code[],
): Code {
  const { item, call, syntax } = expression;
  const [first, second] = values.map((value, at) => exact(value, call.arguments[at]));
  const between = (precedence: Precedence, left: Code, right: Code, leftPrecedence = precedence + 1): Code => {
    // After a cast's type, `<` would open a list of type arguments.
    const isMisread = sign.startsWith('<') && left.precedence === Precedence.Cast;
    const before = atLeast(isMisread ? Precedence.Postfix : leftPrecedence, left);
    return code(precedence, before, ' ', { text: sign, item }, ' ', atLeast(precedence + 1, right));
  };
  switch (form) {
    case 'binary':
      // Few readers know how shifts and bit operators bind, so their operands are always set apart.
      if (PRECEDENCES[sign] <= Precedence.Shift) {
        const right = rightOperand(knowledge, expression, values[1]);
        return between(PRECEDENCES[sign], atLeast(Precedence.Cast, first), atLeast(Precedence.Cast, right));
      }
      return between(PRECEDENCES[sign], first, rightOperand(knowledge, expression, values[1]), PRECEDENCES[sign]);
    case 'assign':
      return between(Precedence.Any, dereferenced(first), rightOperand(knowledge, expression, values[1]));
    case 'compare':
      // Two references compare what they point to.
      return call.arguments.every((argument) => argument?.adjustment.borrow === Borrow.None)
        ? between(
            Precedence.Comparison,
            first.pointee && second.pointee ? first.pointee : first,
            first.pointee && second.pointee ? second.pointee : second,
          )
        : between(Precedence.Comparison, dereferenced(first), dereferenced(second));
    case 'prefix':
      return code(Precedence.Prefix, { text: sign, item }, atLeast(Precedence.Prefix, first));
    case 'deref':
      return borrowed(sign, prefixed('*', dereferenced(first)));
    case 'index': {
      // Indexing dereferences by itself, as a method call does.
      const isFound = (syntax?.receiver ?? ReceiverForm.Plain) <= ReceiverForm.Place;
      const indexed = isFound ? (values[0].pointee ?? values[0]) : dereferenced(first);
      return borrowed(sign, postfix(tight(indexed), { text: '[', item }, second, ']'));
    }
  }
}

/** Where the type has one impl of the operator, the right operand is coerced: `a0 + &a1` adds a `String` as a `&str`. */
function rightOperand({ index, types }: Knowledge, { item, call }: CallExpression, value: Code): Code {
  const isOnlyImpl = types.impls(index.owner(index.declaration(item)), innerHead(call.typeArguments[0])).length === 1;
  const parameter = isOnlyImpl ? call.impl?.scheme().trait.args.at(0) : undefined;
  return parameter ? passed(value, call.arguments[1], parameter) : exact(value, call.arguments[1]);
}
