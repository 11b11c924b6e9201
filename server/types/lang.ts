// The items of std that the language, its syntax or its conversion traits give a meaning to.

export const LANG_TRAITS = {
  sized: 'core::marker::Sized',
  metaSized: 'core::marker::MetaSized',
  pointeeSized: 'core::marker::PointeeSized',
  destruct: 'core::marker::Destruct',
  tuple: 'core::marker::Tuple',
  fnPtr: 'core::marker::FnPtr',
  copy: 'core::marker::Copy',
  clone: 'core::clone::Clone',
  partialEq: 'core::cmp::PartialEq',
  default: 'core::default::Default',
  drop: 'core::ops::drop::Drop',
  deref: 'core::ops::deref::Deref',
  derefMut: 'core::ops::deref::DerefMut',
  coerceUnsized: 'core::ops::unsize::CoerceUnsized',
  fn: 'core::ops::function::Fn',
  fnMut: 'core::ops::function::FnMut',
  fnOnce: 'core::ops::function::FnOnce',
  future: 'core::future::future::Future',
  intoIterator: 'core::iter::traits::collect::IntoIterator',
  intoFuture: 'core::future::into_future::IntoFuture',
  iterator: 'core::iter::traits::iterator::Iterator',
  fromIterator: 'core::iter::traits::collect::FromIterator',
  error: 'core::error::Error',
  any: 'core::any::Any',
  // The conversions.
  from: 'core::convert::From',
  into: 'core::convert::Into',
  tryFrom: 'core::convert::TryFrom',
  tryInto: 'core::convert::TryInto',
  asRef: 'core::convert::AsRef',
  borrow: 'core::borrow::Borrow',
  fromStr: 'core::str::traits::FromStr',
  toOwned: 'alloc::borrow::ToOwned',
  toStringTrait: 'alloc::string::ToString',
  // What `format!` can ask for.
  display: 'core::fmt::Display',
  debug: 'core::fmt::Debug',
  lowerHex: 'core::fmt::LowerHex',
  upperHex: 'core::fmt::UpperHex',
  binary: 'core::fmt::Binary',
  octal: 'core::fmt::Octal',
  lowerExp: 'core::fmt::LowerExp',
};

export const LANG_ENUMS = { option: 'core::option::Option', result: 'core::result::Result' };
export const LANG_STRUCTS = {
  box: 'alloc::boxed::Box',
  vec: 'alloc::vec::Vec',
  string: 'alloc::string::String',
  path: 'std::path::Path',
  pathBuf: 'std::path::PathBuf',
  range: 'core::ops::range::Range',
  rangeFrom: 'core::ops::range::RangeFrom',
  rangeTo: 'core::ops::range::RangeTo',
  rangeFull: 'core::ops::range::RangeFull',
};
/** The compiler checks this function's sizes, which its signature does not show. */
export const LANG_FUNCTIONS = { transmute: 'core::intrinsics::transmute' };

/** The head of each. */
export type Lang = Record<
  keyof (typeof LANG_TRAITS & typeof LANG_ENUMS & typeof LANG_STRUCTS & typeof LANG_FUNCTIONS),
  number
>;
