// A head names the outermost constructor of a type, and is what postings and the impl table are
// keyed by. Built-in types have the fixed heads below; every other head is a definition.

const SCALARS = 'bool char str u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f16 f32 f64 f128'.split(' ');

export const enum Head {
  /** A type parameter, or whatever else could be any type. */
  Any,
  Never,
  Unit,
  Tuple,
  Slice,
  Array,
  Reference,
  Pointer,
  FnPointer,
  Opaque,
  Closure,
  /** The `mut` of a reference, which rustdoc's search treats as a type argument. */
  Mut,
  Bool,
  Char,
  Str,
  /** The heads from here on are definitions. */
  FirstDefinition = 32,
}

/** By head, as rustdoc names the primitive types. */
export const BUILTIN_NAMES: readonly string[] = [
  ...['', 'never', 'unit', 'tuple', 'slice', 'array', 'reference', 'pointer', 'fn', '', '', 'mut'],
  ...SCALARS,
];

const HEADS_BY_NAME = new Map(BUILTIN_NAMES.map((name, head) => [name, head] as const).filter(([name]) => name));

export function builtinHead(name: string): number | undefined {
  return HEADS_BY_NAME.get(name === '!' ? 'never' : name);
}

export function isNumeric(head: number): boolean {
  return head > Head.Str && head < BUILTIN_NAMES.length;
}

export function isFloat(head: number): boolean {
  return isNumeric(head) && BUILTIN_NAMES[head].startsWith('f');
}
