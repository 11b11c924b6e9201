// Writes types and signatures from a file as queries, which know nothing of the file's `Self` and `use` lines.
import { importsAt, type Import } from './imports';
import { LOOKAROUND, type RustSource, type TokenSpan } from './source';
import { afterGenerics, endOfType } from './type-at';

/** `Result<Self>` as `std::io::Result<Config>`. */
export function typeQuery(source: RustSource, span: TokenSpan): string {
  return resolve(source, span, importsAt(source, span.from), 0);
}

/** A type that is to stand before an arrow, which `impl Fn(u8)` would take for its own. */
export function asInput(type: string): string {
  return /^[^<([]*\b(?:Fn|FnMut|FnOnce|fn)\(/.test(type) ? `(${type})` : type;
}

/** The query for functions like the one that is defined with this name token; null if its heading is broken. */
export function signatureQuery(source: RustSource, name: number): string | null {
  const open = afterGenerics(source, name + 1);
  const close = source.skip(open) - 1;
  if (source.at(open) !== '(' || close === open) return null;
  const imports = importsAt(source, name);
  const text = (span: TokenSpan): string => resolve(source, span, imports, 0);

  const inputs = source.split({ from: open + 1, to: close }).map((parameter) => {
    const colon = source.find(parameter, ':');
    if (colon < parameter.to) return asInput(text({ from: colon + 1, to: parameter.to }));
    const borrow = /^&(?:'\S+ )?(mut )?/.exec(source.print(parameter));
    return (borrow ? `&${borrow[1] ?? ''}` : '') + selfType(source, name, imports, 0);
  });

  const end = source.find({ from: close + 1, to: Math.min(source.tokens.length, close + LOOKAROUND) }, '{', ';');
  const where = source.find({ from: close + 1, to: end }, 'where');
  const output = source.at(close + 1) === '->' ? text({ from: close + 2, to: where }) : '()';
  const bounds = [...source.split({ from: name + 2, to: open - 1 }), ...source.split({ from: where + 1, to: end })]
    .filter((bound) => source.isName(bound.from) && source.find(bound, ':') < bound.to)
    .filter((bound) => source.at(bound.from) !== 'Self' && !/: (\?Sized|'\w+)$/.test(source.print(bound)))
    .map(text);
  return `${inputs.join(', ')} -> ${output}${bounds.length > 0 ? ` where ${bounds.join(', ')}` : ''}`.trim();
}

/** The `impl` or `trait` block around a token: its brace, the type it is for, and the trait that it implements. */
export function ownerAt(
  source: RustSource,
  index: number,
): { block: number; self: TokenSpan; trait?: TokenSpan } | null {
  for (const block of source.ancestors(index)) {
    const keyword = source.itemKeyword(block);
    if (['trait', 'struct', 'enum', 'union'].includes(source.at(keyword))) {
      return { block, self: { from: keyword + 1, to: keyword + 2 } };
    }
    if (source.at(keyword) !== 'impl') continue;
    const from = afterGenerics(source, keyword + 1);
    const to = source.find({ from, to: block }, 'where');
    const separator = source.find({ from, to }, 'for');
    if (separator === to) return { block, self: { from, to } };
    return { block, self: { from: separator + 1, to }, trait: { from, to: separator } };
  }
  return null;
}

/** `type A = Self::B; type B = Self::A;` must end. */
const MAX_EXPANSIONS = 3;

function resolve(source: RustSource, span: TokenSpan, imports: Import[], depth: number): string {
  const replaced = new Map<number, string>();
  for (let at = span.from; at < span.to; at++) {
    const text = source.at(at);
    if (source.at(at - 1) === '::' || ['=', ':'].includes(source.at(at + 1))) continue;
    if (text === 'Self' && source.at(at + 1) === '::' && at + 2 < span.to) {
      replaced.set(at, associatedType(source, at + 2, imports, depth));
      replaced.set(at + 1, '').set(at + 2, '');
    } else if (text === 'Self') {
      replaced.set(at, selfType(source, at, imports, depth));
    } else if (source.isName(at) && text !== '_') {
      // `use std::str;` brings in the module, and leaves the type alone.
      const isModuleName = /^\p{Ll}/u.test(text) && source.at(at + 1) !== '::';
      if (!isModuleName) replaced.set(at, imports.find(({ name }) => name === text)?.path ?? text);
    }
  }
  // A query's paths may start anywhere, so the relative part of one can go.
  return source.print(span, (at) => replaced.get(at) ?? source.at(at)).replace(/\b(?:crate|self|super)::/g, '');
}

function selfType(source: RustSource, index: number, imports: Import[], depth: number): string {
  const owner = ownerAt(source, index);
  return owner && depth < MAX_EXPANSIONS ? resolve(source, owner.self, imports, depth + 1) : '_';
}

function associatedType(source: RustSource, name: number, imports: Import[], depth: number): string {
  const block = ownerAt(source, name)?.block;
  if (block === undefined || depth >= MAX_EXPANSIONS) return '_';
  for (let at = block + 1; at < source.skip(block); at = source.skip(at)) {
    if (source.at(at) !== 'type' || source.at(at + 1) !== source.at(name) || source.at(at + 2) !== '=') continue;
    return resolve(source, { from: at + 3, to: endOfType(source, at + 3) }, imports, depth + 1) || '_';
  }
  return '_';
}
