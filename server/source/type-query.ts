// Writes a file's types and signatures as queries, which know nothing of its `Self`, generics and `use` lines.
import { type Import, importsAt } from './imports';
import type { SyntaxNode } from './syntax';

/** `type A = Self::B; type B = Self::A;` must end. */
const MAX_EXPANSIONS = 3;

/** `Result<Self>` as `std::io::Result<Config>`. */
export function typeQuery(type: SyntaxNode): string {
  return write(type, importsAt(type), 0);
}

/** A type that is to stand before an arrow, which `impl Fn(u8)` would take for its own. */
export function asInput(type: string): string {
  return /^[^<([]*\b(?:Fn|FnMut|FnOnce|fn)\(/.test(type) ? `(${type})` : type;
}

export function parameterType(parameter: SyntaxNode): string | undefined {
  const type = parameter.child('type');
  if (type) return typeQuery(type);
  if (!parameter.is('self_parameter')) return undefined;
  const borrow = parameter.has('&') ? (parameter.has('mutable_specifier') ? '&mut ' : '&') : '';
  return borrow + selfType(parameter, importsAt(parameter), 0);
}

/** The query for functions like this one; null if its heading is broken. */
export function signatureQuery(definition: SyntaxNode): string | null {
  const parameters = definition.child('parameters');
  if (!parameters || parameters.hasError) return null;
  const inputs = parameters.named.map((parameter) => asInput(parameterType(parameter) ?? '_'));
  const output = definition.child('return_type');
  const bounds = boundsOf(definition).map(typeQuery);
  return `${inputs.join(', ')} -> ${output ? typeQuery(output) : '()'}${whereClause(bounds)}`.trim();
}

/** The query from some types to another at a place, with the bounds of the type parameters that they mention. */
export function queryAt(place: SyntaxNode, inputs: string[], output: string): string {
  const types = `${inputs.map(asInput).join(', ')} -> ${output}`.trim();
  const mention = (name: string): RegExp => new RegExp(`(?<![\\w:])${name}\\b`, 'g');
  const generics = genericsAt(place).filter((name) => mention(name).test(types));
  const bounds = place
    .lineage()
    .flatMap(boundsOf)
    .filter((bound) => generics.includes(bound.named[0].text))
    .map(typeQuery);
  // A longer name would be looked up as a type.
  return generics
    .filter((name) => name.length > 1)
    .reduce((query, name) => query.replace(mention(name), `generic:${name}`), types + whereClause(bounds));
}

/** The names of the type parameters that are in scope. */
export function genericsAt(place: SyntaxNode): string[] {
  return place
    .lineage()
    .flatMap((item) => item.child('type_parameters')?.named ?? [])
    .flatMap((parameter) => (parameter.is('type_parameter') ? (parameter.child('name')?.text ?? []) : []));
}

/** A type without its paths, lifetimes and spaces, so that two spellings of it compare equal. */
export function plainType(type: string): string {
  return type.replace(/(\w+::|generic:)|<'\w+>|'\w+,?/g, '').replace(/\s+(?!\w)|(?<!\w)\s+/g, '');
}

/** Whether a `_` stands for a part of it. */
export function hasBlank(type: string): boolean {
  return /(?<![\w'])_\b/.test(type);
}

function whereClause(bounds: string[]): string {
  return bounds.length > 0 ? ` where ${bounds.join(', ')}` : '';
}

function boundsOf(item: SyntaxNode): SyntaxNode[] {
  const lists = item.children.filter((child) => child.is('type_parameters', 'where_clause'));
  return lists
    .flatMap(({ named }) => named)
    .filter((bound) => bound.is('type_parameter', 'where_predicate') && !/^(Self\b|')/.test(bound.text))
    .filter((bound) => bound.child('bounds')?.named.some((trait) => !trait.is('lifetime', 'removed_trait_bound')));
}

function write(type: SyntaxNode, imports: Import[], depth: number): string {
  const print = (node: SyntaxNode): string => {
    if (node.is('scoped_type_identifier') && node.child('path')?.text === 'Self')
      return associatedType(node, imports, depth);
    if (node.text === 'Self') return selfType(node, imports, depth);
    if (node.children.length === 0) {
      const startsPath = node.is('identifier', 'type_identifier') && node.field !== 'name' && node.text !== '_';
      return (startsPath && imports.find(({ name }) => name === node.text)?.path) || node.text;
    }
    return node.children
      .map((child, at, all) => (at > 0 && child.start > all[at - 1].end ? ' ' : '') + print(child))
      .join('');
  };
  // A query's paths may start anywhere, so the relative part of one can go.
  return print(type)
    .replace(/([(<[&]) /g, '$1')
    .replace(/,? ([>\]])|,(>)| (\))/g, '$1$2$3')
    .replace(/\b(?:crate|self|super)::/g, '');
}

function selfType(node: SyntaxNode, imports: Import[], depth: number): string {
  const owner = node.closest('impl_item', 'trait_item', 'struct_item', 'enum_item', 'union_item');
  const type = owner?.child('type') ?? owner?.child('name');
  return type && depth < MAX_EXPANSIONS ? write(type, imports, depth + 1) : '_';
}

function associatedType(path: SyntaxNode, imports: Import[], depth: number): string {
  const members = path.closest('impl_item')?.child('body')?.named ?? [];
  const definition = members.find(
    (item) => item.is('type_item') && item.child('name')?.text === path.child('name')?.text,
  );
  const type = definition?.child('type');
  return type && depth < MAX_EXPANSIONS ? write(type, imports, depth + 1) : '_';
}
