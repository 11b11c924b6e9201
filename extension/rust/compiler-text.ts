// Reads types out of what rustc and rust-analyzer print.
import { RustSource } from './source';
import { signatureQuery } from './type-query';

export interface Mismatch {
  found: string;
  expected: string;
}

const UNNAMED_TYPES: Record<string, string | undefined> = {
  integer: 'i32',
  'floating-point number': 'f64',
  future: 'impl Future',
};

/** The two types in an E0308 message; null if it names no two different ones. */
export function readMismatch(message: string): Mismatch | null {
  // rustc may give both a label, ``expected `A`, found `B` ``, and a fuller note on two lines after it.
  const sides =
    /^ *expected ([^`\n]*`.+`)\n *found ([^`\n]*`.+`)$/m.exec(message) ??
    /(?:^|\^ )expected (.+), found (.+)$/m.exec(message);
  if (!sides) return null;
  const [expected, found] = [sides[1], sides[2]].map((side) => {
    const type = /`(.+)`/.exec(side)?.[1] ?? UNNAMED_TYPES[side] ?? side;
    // What is left of rustc's prose (`closure`, `a different ...`, `one with 3 elements`) is no type.
    const isProse = type === side && /^(?!dyn |impl |unsafe |extern )[a-z]+ |^(closure|array|tuple)$/.test(side);
    return isProse ? '_' : cleanType(type);
  });
  return expected === found || expected === '_' || found === '_' ? null : { found, expected };
}

/** The type of the variable, field or constant that a hover of rust-analyzer's describes. */
export function readVariableType(markdown: string): string | null {
  const declaration = /^(?:pub(?:\([^)]*\))? )?(?:(?:let|const|static|mut|ref) )*[\p{XID_Continue}#]+: (.+?)(?: = |$)/u;
  for (const code of headingCode(markdown)) {
    const start = declaration.exec(code.split('\n')[0]);
    if (!start) continue;
    const source = new RustSource(code.slice(code.indexOf(': ') + 2));
    return cleanType(source.print({ from: 0, to: source.find({ from: 0, to: source.tokens.length }, '=') }));
  }
  return null;
}

/** The query for functions like the one that a hover of rust-analyzer's describes. */
export function readSignatureQuery(markdown: string): string | null {
  for (const code of headingCode(markdown)) {
    // A method comes under its `impl` or `trait` line, without braces.
    const source = new RustSource(code.replace(/^((?:pub |unsafe )*(?:impl|trait)\b.*)\n([^]*)/, '$1 {\n$2;}'));
    const keyword = source.tokens.findIndex(({ text }, index) => text === 'fn' && source.isName(index + 1));
    const query = keyword < 0 ? null : signatureQuery(source, keyword + 1);
    if (query) return withoutAllocator(cleanType(query));
  }
  return null;
}

/** Nobody looking for a function like `Vec::len` means only those with an allocator. */
function withoutAllocator(query: string): string {
  const bound = /(?: where|,) A: Allocator$/;
  return bound.test(query) ? query.replace(bound, '').replaceAll(', A>', '>') : query;
}

/** The code blocks above the first rule: below it come the docs, with their examples. */
function headingCode(markdown: string): string[] {
  const heading = markdown.split(/^(?:---|___)$/m)[0];
  return [...heading.matchAll(/```rust\n([^]*?)\n```/g)].map((block) => block[1]);
}

/** Without lifetimes, default arguments and what has no name. */
function cleanType(type: string): string {
  return type
    .replaceAll('{integer}', 'i32')
    .replaceAll('{float}', 'f64')
    .replace(/\{[^{}]*\}|…|\.\.\./g, '_')
    .replace(/(?:, (?:\w+::)*(?:Global|RandomState))+>/g, '>')
    .replace(/ \+ '\w+|<'\w+(?:, '\w+)*>|'\w+,? /g, '')
    .replace(/<\((dyn [^()]*)\)>/g, '<$1>')
    .trim();
}
