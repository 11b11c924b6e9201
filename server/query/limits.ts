// A query past one of these is refused whole. Of real signatures, only a few SIMD constructors reach one.

/** In UTF-16 units. Leaves room for a function pasted with its docs and body. */
export const MAX_QUERY_LENGTH = 8192;

/** Types within types: `Vec<Option<&u8>>` is four deep. Bounds the recursion of everything that walks a query. */
export const MAX_QUERY_DEPTH = 32;

/** Types in all, nested ones and bounds included. */
export const MAX_QUERY_TYPES = 256;

/** Inputs, and likewise outputs. A set of them fits the bits of one small integer. */
export const MAX_QUERY_INPUTS = 30;
