// Visits the types in a query's syntax tree.
import type { PathSyntax, QuerySyntax, TypeSyntax } from './syntax';

export interface PlacedPath {
  path: PathSyntax;
  /** It stands where only a trait can, as after `dyn`. */
  isBound: boolean;
}

/** Every path in the query. */
export function pathsIn({ inputs, outputs, predicates, impl }: QuerySyntax): PlacedPath[] {
  const found: PlacedPath[] = [];
  const visit = (type: TypeSyntax, isBound: boolean): void => {
    if (type.kind === 'path') found.push({ path: type, isBound });
    if (type.kind === 'projection') found.push({ path: type.trait, isBound: true });
    for (const part of partsOf(type)) visit(part, type.kind === 'impl' || type.kind === 'dyn');
  };
  if (impl) visit(impl.trait, true);
  for (const type of [...inputs, ...(outputs ?? []), ...(impl ? [impl.self] : [])]) visit(type, false);
  for (const { bounds } of predicates) for (const bound of bounds) visit(bound, true);
  return found;
}

/** The types that are directly inside a type. */
export function partsOf(type: TypeSyntax): TypeSyntax[] {
  switch (type.kind) {
    case 'path':
      return [...type.args, ...type.bindings.map((binding) => binding.type)];
    case 'reference':
    case 'pointer':
      return type.target ? [type.target] : [];
    case 'slice':
    case 'tuple':
      return type.elements;
    case 'function':
      return type.output ? [...type.inputs, type.output] : type.inputs;
    case 'impl':
    case 'dyn':
      return type.bounds;
    case 'projection':
      return [type.self];
    default:
      return [];
  }
}
