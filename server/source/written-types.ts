// The types that the file's own text gives: of a value, and of the place that a value goes to.
import { tailOf } from './expressions';
import { itemsAt } from './imports';
import { bodyAround, hasModifier, type Variable, variableNamed } from './scope';
import { lastName, macroName, type SyntaxNode } from './syntax';
import { hasBlank, parameterType, typeQuery } from './type-query';

/** Finds the definition of a function that the file calls by this path, but does not define. */
export type FindFunction = (path: string) => SyntaxNode | undefined;

const LITERAL_TYPES: Record<string, string | undefined> = { boolean_literal: 'bool', char_literal: 'char' };
/** Longer chains of `let b = a;` are not followed. */
const MAX_STEPS = 8;

export function typeOfVariable({ declaration }: Variable, steps = 0): string | undefined {
  const written = declaration && parameterType(declaration);
  if (written) return complete(written);
  const value = declaration?.is('let_declaration') ? declaration.child('value') : undefined;
  return value && steps < MAX_STEPS ? typeOfValue(value, steps + 1) : undefined;
}

export function typeOfValue(value: SyntaxNode, steps = 0): string | undefined {
  switch (value.type) {
    case 'identifier':
    case 'self': {
      const variable = variableNamed(value);
      return variable && typeOfVariable(variable, steps);
    }
    case 'string_literal':
    case 'raw_string_literal':
      return /^r?#*"/.test(value.text) ? '&str' : undefined;
    case 'integer_literal':
    case 'float_literal':
      return /([iu](8|16|32|64|128|size)|(?<!^0x.*)f(32|64))$/.exec(value.text)?.[0];
    case 'type_cast_expression':
      return written(value.child('type'));
    case 'reference_expression': {
      const target = typeOfValue(value.named[value.named.length - 1], steps);
      return target && `&${value.has('mutable_specifier') ? 'mut ' : ''}${target}`;
    }
    case 'field_expression':
      return fieldType(value, typeOfValue(value.named[0], steps), value.child('field')?.text);
    case 'call_expression': {
      const definition = calledFunction(value);
      const isPlain = definition && !definition.child('type_parameters') && !hasModifier(definition, 'async');
      return isPlain ? written(definition.child('return_type')) : undefined;
    }
    default:
      return macroName(value) === 'format'
        ? 'String'
        : value.text.startsWith('b')
          ? undefined
          : LITERAL_TYPES[value.type];
  }
}

/** The outermost expression that gives this one's value as its own: through blocks, branches and parentheses. */
export function outermost(value: SyntaxNode): SyntaxNode {
  const { parent } = value;
  if (!parent) return value;
  const block = parent.is('expression_statement') ? parent.parent : parent;
  if (block?.is('block')) return tailOf(block) === value ? outermost(block) : value;
  const isBranch = value.field === 'consequence' || value.is('else_clause', 'match_arm', 'match_block');
  const isWrapped = parent.is('parenthesized_expression', 'unsafe_block', 'else_clause');
  return isBranch || isWrapped || (parent.is('match_arm') && value.field === 'value') ? outermost(parent) : value;
}

/** Whether the value is what its function or closure returns. */
export function isReturned(value: SyntaxNode): boolean {
  const whole = outermost(value);
  const wrapper = wrappingVariant(whole);
  if (wrapper) return isReturned(wrapper);
  return !!whole.parent?.is('return_expression', 'function_item', 'closure_expression');
}

export function expectedType(value: SyntaxNode, findFunction?: FindFunction): string | undefined {
  const whole = outermost(value);
  const { parent } = whole;
  if (whole.field === 'condition') return 'bool';
  switch (parent?.type) {
    case 'function_item':
    case 'closure_expression':
    case 'return_expression':
      return written(bodyAround(whole)?.child('return_type'));
    case 'let_declaration':
      return written(parent.child('type'));
    case 'assignment_expression':
      return typeOfValue(parent.named[0]);
    case 'field_initializer':
    case 'shorthand_field_initializer':
      return fieldType(parent, written(parent.parent?.parent?.child('name')), parent.named[0].text);
    case 'arguments':
      return argumentType(whole, parent.parent!, findFunction);
    default:
      return undefined;
  }
}

/** The name of the variable, field or parameter that a value goes to. */
export function expectedName(value: SyntaxNode): string | undefined {
  const whole = outermost(value);
  const { parent } = whole;
  if (parent?.is('arguments')) return parameterFor(whole, calledFunction(parent.parent!))?.child('pattern')?.text;
  return parent?.is('let_declaration', 'field_initializer')
    ? (parent.child('pattern') ?? parent.named[0]).text
    : undefined;
}

/** The definition of the function that a call names, if this file has exactly one that it can be. */
export function calledFunction(call: SyntaxNode): SyntaxNode | undefined {
  const callee = call.child('function');
  if (!callee || variableNamed(callee)) return undefined;
  let items = callee.is('identifier') ? itemsAt(call) : [];
  if (/^(Self::|self\.)\w+$/.test(callee.text)) items = call.closest('impl_item')?.child('body')?.named ?? [];
  const name = callee.child('field')?.text ?? lastName(callee);
  const found = items.filter((item) => item.is('function_item') && item.child('name')?.text === name);
  return found.length === 1 ? found[0] : undefined;
}

/** The type arguments of a type in text: `A` and `B<C, D>` for `Result<A, B<C, D>>`. */
export function typeArguments(type: string): string[] {
  const found = [''];
  let depth = 0;
  for (const token of /<(.*)>$/.exec(type)?.[1].match(/->|[^]/g) ?? []) {
    depth += Number('<(['.includes(token)) - Number('>)]'.includes(token));
    if (token === ',' && depth === 0) found.push('');
    else found[found.length - 1] += token;
  }
  return found.map((argument) => argument.trim()).filter(Boolean);
}

function argumentType(value: SyntaxNode, call: SyntaxNode, findFunction?: FindFunction): string | undefined {
  if (wrappingVariant(value)) {
    const outer = expectedType(call, findFunction) ?? '';
    return /^(\w+::)*(Option|Result)</.test(outer) ? typeArguments(outer)[0] : undefined;
  }
  const callee = call.child('function');
  const isPath = callee?.is('identifier', 'scoped_identifier') && !variableNamed(callee);
  const definition = calledFunction(call) ?? (callee && isPath ? findFunction?.(typeQuery(callee)) : undefined);
  const type = written(parameterFor(value, definition)?.child('type'));
  // What a generic parameter stands for is not written anywhere.
  const generics = definition?.child('type_parameters')?.named.map((parameter) => parameter.named[0]?.text) ?? [];
  return type?.split(/\W+/).some((word) => generics.includes(word) || /^([A-Z]|impl)$/.test(word)) ? undefined : type;
}

function parameterFor(argument: SyntaxNode, definition: SyntaxNode | undefined): SyntaxNode | undefined {
  const list = argument.parent!;
  const isMethodCall = list.parent?.child('function')?.is('field_expression') ?? false;
  return definition?.child('parameters')?.named[list.named.indexOf(argument) + Number(isMethodCall)];
}

/** The `Ok(..)` or `Some(..)` that holds a value. */
function wrappingVariant(value: SyntaxNode): SyntaxNode | undefined {
  const call = value.parent?.is('arguments') ? value.parent.parent : undefined;
  return call && /^(Ok|Some)$/.test(call.children[0].text) ? call : undefined;
}

function fieldType(place: SyntaxNode, owner: string | undefined, field: string | undefined): string | undefined {
  const name = owner?.replace(/^&('\w+ )?(mut )?/, '');
  const definition = itemsAt(place).find((item) => item.is('struct_item') && item.child('name')?.text === name);
  if (!definition || definition.child('type_parameters')) return undefined;
  const fields = definition.child('body')?.named ?? [];
  return written(fields.find((declared) => declared.child('name')?.text === field)?.child('type'));
}

function written(type: SyntaxNode | undefined): string | undefined {
  return type && complete(typeQuery(type));
}

/** A type with `_` in it leaves something to inference. */
function complete(type: string): string | undefined {
  return hasBlank(type) ? undefined : type;
}
