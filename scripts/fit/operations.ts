// When two expressions are the same answer: they do the same operations, however those are spelt.

/** Once the types are fixed, a reader sees no difference within each of these. */
const ALIKE = [
  ['into', 'from', 'to_owned', 'to_string', 'clone', 'into_owned', 'to_vec', 'to_path_buf', 'to_os_string'],
  ['as_ref', 'as_str', 'as_slice', 'as_path', 'as_os_str', 'borrow', 'deref'],
  ['try_into', 'try_from'],
  ['parse', 'from_str'],
  ['iter', 'into_iter'],
  ['cloned', 'copied'],
  ['unwrap', 'expect', '?'],
  ['unwrap_or', 'unwrap_or_else'],
];

/** A call, a macro, a function passed by its path, a cast, `?`, a binary operator, or indexing. */
const OPERATION =
  /\w+(?=!?[([])(?!\[)|\w+(?=!\[)|(?<=::)[a-z_]\w*(?=[,)])|\bas\b|\?|(?<= )(?:[-+*/%&|^<>]|[=!<>]=|<<|>>)(?= )|(?<=[\w)\]])\[/g;

export function operationsOf(expression: string): string {
  let bare = expression;
  for (let before = ''; before !== bare;) [before, bare] = [bare, bare.replace(/(?:::)?<(?![ <=])[^<>]*>/g, '')];
  const all = (bare.match(OPERATION) ?? []).map((name) => ALIKE.find((names) => names.includes(name))?.[0] ?? name);
  // Whether an error is unwrapped or passed on depends on the code around it.
  const others = all.filter((name) => name !== 'unwrap');
  return (others.length ? others : all).sort().join(' ');
}
