// The items of std that the language itself gives a meaning to.

export const LANG_TRAITS = {
  sized: 'core::marker::Sized',
  metaSized: 'core::marker::MetaSized',
  pointeeSized: 'core::marker::PointeeSized',
  destruct: 'core::marker::Destruct',
  tuple: 'core::marker::Tuple',
  copy: 'core::marker::Copy',
  clone: 'core::clone::Clone',
  drop: 'core::ops::drop::Drop',
  deref: 'core::ops::deref::Deref',
  derefMut: 'core::ops::deref::DerefMut',
  fn: 'core::ops::function::Fn',
  fnMut: 'core::ops::function::FnMut',
  fnOnce: 'core::ops::function::FnOnce',
  future: 'core::future::future::Future',
  intoIterator: 'core::iter::traits::collect::IntoIterator',
};

export const LANG_ENUMS = { option: 'core::option::Option', result: 'core::result::Result' };
export const LANG_STRUCTS = { box: 'alloc::boxed::Box' };
/** The compiler checks this function's sizes, which its signature does not show. */
export const LANG_FUNCTIONS = { transmute: 'core::intrinsics::transmute' };

/** The head of each. */
export type Lang = Record<
  keyof (typeof LANG_TRAITS & typeof LANG_ENUMS & typeof LANG_STRUCTS & typeof LANG_FUNCTIONS),
  number
>;
