// A query as a pattern for matching as written.
import { Head } from '../types/heads';
import type { Lang } from '../types/lang';
import type { NameResolver } from './resolve-names';
import type { FunctionSyntax, QuerySyntax, TypeSyntax } from './syntax';

export interface Pattern {
  /** The cost of each head that it may have. Undefined for a variable or a wildcard. */
  heads: ReadonlyMap<number, number> | undefined;
  /** The variable's number, or -1. */
  variable: number;
  generics: Pattern[];
  /** Names are in lower case. */
  bindings: { name: string; values: Pattern[] }[];
  /** An array's length, where the query gives a number. */
  length?: string;
}

export interface QueryPattern {
  inputs: Pattern[];
  outputs: Pattern[];
  /** By variable, the bounds that its parameter must have. */
  bounds: Pattern[][];
}

const WILDCARD: Pattern = { heads: undefined, variable: -1, generics: [], bindings: [] };

const variablePattern = (variable: number): Pattern => ({ heads: undefined, variable, generics: [], bindings: [] });

function anyOf(heads: number[], generics: Pattern[] = [], bindings: Pattern['bindings'] = []): Pattern {
  const costs = new Map<number, number>();
  for (let at = 0; at < heads.length; at++) costs.set(heads[at], 0);
  return { heads: costs, variable: -1, generics, bindings };
}

/** The query as we read it, and as rustdoc does where that differs. */
export function toPatterns(query: QuerySyntax, names: NameResolver, lang: Lang): QueryPattern[] {
  const ours = toPattern(query, names, lang);
  if (!names.differsFromRustdoc()) return [ours];
  const known = names.variables.length;
  const theirs = toPattern(query, names, lang, true);
  return names.variables.length > known ? [ours, theirs] : [ours];
}

export function toPattern(query: QuerySyntax, names: NameResolver, lang: Lang, likeRustdoc = false): QueryPattern {
  const all = (types: TypeSyntax[]): Pattern[] => types.filter(({ kind }) => kind !== 'const').map(convert);
  function call({ form, inputs, output }: FunctionSyntax): Pattern {
    const callables = { Fn: [lang.fn], FnMut: [lang.fnMut], FnOnce: [lang.fnOnce], pointer: [Head.FnPointer] };
    return anyOf(form === 'any' ? Object.values(callables).flat() : callables[form], all(inputs), [
      { name: 'output', values: all(output ? [output] : []) },
    ]);
  }

  function convert(type: TypeSyntax): Pattern {
    switch (type.kind) {
      case 'path': {
        const meaning = names.resolve(type);
        if (meaning.kind === 'variable') return variablePattern(meaning.number);
        if (meaning.kind !== 'types') return WILDCARD;
        const variable = likeRustdoc ? names.variableInRustdoc(type) : undefined;
        if (variable !== undefined) return variablePattern(variable);
        const bindings = type.bindings.map(({ name, type: value }) => ({
          name: name.toLowerCase(),
          values: all([value]),
        }));
        const heads = new Map<number, number>();
        meaning.meanings.forEach(({ head, cost }) => heads.set(head, cost));
        return { heads, variable: -1, generics: all(type.args), bindings };
      }
      case 'reference':
      case 'pointer': {
        const generics = type.target ? all([type.target]) : [];
        if (type.mutable) generics.unshift(anyOf([Head.Mut]));
        return anyOf([type.kind === 'reference' ? Head.Reference : Head.Pointer], generics);
      }
      case 'slice': {
        if (!type.length) return anyOf([Head.Slice, Head.Array], all(type.elements));
        const length = type.length.kind === 'const' && /^\d+$/.test(type.length.text) ? type.length.text : undefined;
        return { ...anyOf([Head.Array], all(type.elements)), length };
      }
      case 'tuple':
        return anyOf([Head.Tuple, Head.Unit], all(type.elements));
      case 'function':
        return call(type);
      case 'impl':
      case 'dyn':
        return convert(type.bounds[0]);
      default:
        return WILDCARD;
    }
  }

  const pattern: QueryPattern = { inputs: all(query.inputs), outputs: all(query.outputs ?? []), bounds: [] };
  for (const { subject, bounds } of query.predicates) {
    const { variable } = convert(subject);
    if (variable >= 0) (pattern.bounds[variable] ??= []).push(...all(bounds));
  }
  return pattern;
}
