// A syntax tree back to text, in one plain spelling that parses to the same tree.
import { SHOW_DOUBTFUL } from './lexer';
import type { BindingSyntax, FunctionSyntax, PathSyntax, QuerySyntax, TypeSyntax } from './syntax';

/** Words that the parser would take for something else at the start of a path. */
const RESERVED = /^(?:async|const|crate|dyn|false|for|impl|mut|pub|ref|self|super|true|use|where|_|\d.*)$/;

export function printQuery(query: QuerySyntax): string {
  const predicates = query.predicates.map(({ subject, bounds }) => `${printClosed(subject)}: ${printBounds(bounds)}`);
  const parts = [
    query.showsDoubtful ? SHOW_DOUBTFUL : '',
    query.crate === null ? '' : `crate:${query.crate}`,
    query.async ? 'async' : '',
    printBody(query),
    predicates.length > 0 ? `where ${predicates.join(', ')}` : '',
    query.words.length > 0 ? `// ${query.words.join(' ')}` : '',
  ];
  return parts.filter((part) => part !== '').join(' ');
}

export function printTypeSyntax(type: TypeSyntax): string {
  switch (type.kind) {
    case 'path':
      return printPath(type);
    case 'reference':
    case 'pointer': {
      const sigil = type.kind === 'reference' ? (type.mutable ? '&mut ' : '&') : type.mutable ? '*mut ' : '*const ';
      return type.target ? sigil + printOperand(type.target) : sigil.trimEnd();
    }
    case 'slice':
      return `[${printList(type.elements)}${type.length ? `; ${printTypeSyntax(type.length)}` : ''}]`;
    case 'tuple':
      return `(${printList(type.elements)}${type.elements.length === 1 ? ',' : ''})`;
    case 'function':
      return printFunction(type);
    case 'impl':
    case 'dyn':
      return `${type.kind} ${printBounds(type.bounds)}`;
    case 'projection':
      return `<${printClosed(type.self)} as ${printPath(type.trait)}>::${type.name}`;
    case 'wildcard':
      return '_';
    case 'const':
      return type.text;
  }
}

function printBody(query: QuerySyntax): string {
  const { impl, functionName, generics, inputs, outputs } = query;
  const parameters = generics.length > 0 ? `<${generics.map(printName).join(', ')}>` : '';
  if (impl) return `impl${parameters} ${printClosed(impl.trait)} for ${printTypeSyntax(impl.self)}`;
  if (functionName === null && !parameters) return printLists(query);
  const name = functionName === null ? '' : ` ${functionName}`;
  return `fn${name}${parameters}(${printList(inputs)}) -> ${printList(outputs ?? [])}`.trimEnd();
}

function printLists({ inputs, outputs }: QuerySyntax): string {
  const [only] = inputs;
  // A lone name needs no `r#`, and may be a keyword that the user wants to read about.
  if (inputs.length === 1 && !outputs && only.kind === 'path' && /^\d+$/.test(only.segments.join()) && !only.filter) {
    if (!only.quoted && only.args.length + only.bindings.length === 0) return only.segments[0];
  }
  if (outputs) return printArrow(inputs, printList(outputs));
  // Alone, `fn(A) -> B` would be a pasted signature.
  return inputs.length === 1 && only.kind === 'function' && only.form === 'pointer'
    ? printClosed(only)
    : printList(inputs);
}

function printArrow(inputs: TypeSyntax[], output: string): string {
  const printed = inputs.map((input, at) => (at === inputs.length - 1 ? printClosed(input) : printTypeSyntax(input)));
  return `${printed.join(', ')} -> ${output}`.trim();
}

function printList(types: TypeSyntax[]): string {
  return types.map(printTypeSyntax).join(', ');
}

function printPath(path: PathSyntax): string {
  const [first, ...rest] = path.segments;
  const args = [...path.args.map(printTypeSyntax), ...path.bindings.map(printBinding)];
  if (path.filter === 'primitive' && first === 'never' && rest.length + args.length === 0 && !path.quoted) return '!';
  const name = path.quoted ? `"${path.segments.join('::')}"` : [printName(first), ...rest.map(printSegment)].join('::');
  return `${path.filter ? `${path.filter}:` : ''}${name}${args.length > 0 ? `<${args.join(', ')}>` : ''}`;
}

function printName(name: string): string {
  return RESERVED.test(name) ? `r#${name}` : name;
}

function printSegment(name: string): string {
  return name === '_' ? 'r#_' : name;
}

function printBinding({ name, args, type }: BindingSyntax): string {
  return `${printName(name)}${args.length > 0 ? `<${printList(args)}>` : ''} = ${printTypeSyntax(type)}`;
}

function printFunction({ form, inputs, output }: FunctionSyntax): string {
  if (form === 'any') return `(${printArrow(inputs, output ? printTypeSyntax(output) : '')})`;
  return `${form === 'pointer' ? 'fn' : form}(${printList(inputs)})${output ? ` -> ${printOperand(output)}` : ''}`;
}

function printBounds(bounds: TypeSyntax[]): string {
  return bounds.map(printTypeSyntax).join(' + ');
}

/** After `&` or a function's arrow, where a `+` would be read as the enclosing type's. */
function printOperand(type: TypeSyntax): string {
  const hasPlus = (type.kind === 'impl' || type.kind === 'dyn') && type.bounds.length > 1;
  return hasPlus ? `(${printTypeSyntax(type)})` : printTypeSyntax(type);
}

/** Before an arrow or a keyword, which the type's last part might take for its own. */
function printClosed(type: TypeSyntax): string {
  return endsOpen(type) ? `(${printTypeSyntax(type)})` : printTypeSyntax(type);
}

function endsOpen(type: TypeSyntax): boolean {
  switch (type.kind) {
    case 'function':
      return type.form !== 'any';
    case 'reference':
    case 'pointer':
      return !type.target || endsOpen(type.target);
    case 'impl':
    case 'dyn':
      return endsOpen(type.bounds[type.bounds.length - 1]);
    default:
      return false;
  }
}
