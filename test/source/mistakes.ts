// Type errors of each kind, for the tests with rustc alone and for those in the editor beside rust-analyzer.

export interface Mistake {
  kind: string;
  /** One line. `‸` is what rust-analyzer marks, and `«` what rustc marks if that is elsewhere. */
  code: string;
  /** The line after our first fix. Null if no fix may be offered. */
  fixed: RegExp | null;
  /** Only rustc reports it, so the file must be saved. */
  needsSave?: true;
}

/** What the lines refer to. */
export const SETTING = `#![allow(unused)]
use std::{error::Error, io, path::PathBuf, thread::sleep};
pub struct U { name: String, age: u32 }
async fn g() -> u8 { 1 }
fn send(bytes: Vec<u8>) {}
fn two(text: &str, count: u64) {}`;

export const MISTAKES: Mistake[] = [
  {
    kind: 'a method call',
    code: 'fn f(s: &str) -> String { s.‸trim() }',
    fixed: /\{ (s\.trim\(\)\.to_\w+\(\)|String::from\(s\.trim\(\)\)) \}/,
  },
  {
    kind: 'a field',
    code: 'fn f(u: &U) -> u64 { u.‸age }',
    fixed: /\{ (u64::from\(u\.age\)|u\.age as u64|u\.age\.into\(\)) \}/,
  },
  {
    kind: "a macro's argument",
    code: 'fn f(a: u64, b: u32) { ‸assert_eq!(a, «b); }',
    fixed: /assert_eq!\(a, (u64::from\(b\)|b as u64)\);/,
  },
  {
    kind: 'a branch',
    code: 'fn f(b: bool) { let x = if b { String::new() } else { «"no" ‸}; }',
    fixed: /else \{ ("no"\.to_\w+\(\)|String::from\("no"\)) \};/,
  },
  { kind: 'a stray semicolon', code: 'fn f(s: &str) -> «String { s.to_string(); ‸}', fixed: null },
  { kind: 'a literal pattern', code: 'fn f(s: String) { match s { ‸"a" => {} _ => {} } }', fixed: null },
  { kind: 'a variant pattern', code: 'fn f(s: &str) { if let ‸Some(n) = s.parse::<u8>() {} }', fixed: null },
  { kind: 'a loop at the end', code: 'fn f(v: Vec<u8>) -> u8 { ‸for x in v {} }', fixed: null },
  { kind: 'an `if` at the end', code: 'fn f(b: bool) -> u8 { ‸if b { return 1; } }', fixed: null },
  {
    kind: 'field shorthand',
    code: 'fn f(name: &str) -> U { U { ‸name, age: 1 } }',
    fixed: /U \{ name: (name\.to_\w+\(\)|String::from\(name\)), age/,
  },
  {
    kind: "the function's own signature",
    code: 'pub fn wrap(s: String) -> io::Result<String> { ‸s }',
    fixed: /\{ Ok\(s\) \}/,
  },
  {
    kind: 'a failure that `?` can pass on',
    code: 'fn f(s: &str) -> Result<u32, Box<dyn Error>> { let n: u32 = ‸s; Ok(n) }',
    fixed: /= s\.parse(::<u32>)?\(\)\?;/,
  },
  {
    kind: 'a failure that `?` cannot pass on',
    code: 'fn f(s: &str) -> u32 { ‸s }',
    fixed: /\{ s\.parse(::<u32>)?\(\)\.unwrap\(\) \}/,
  },
  { kind: 'a missing await', code: 'async fn f() -> u8 { ‸g() }', fixed: /\{ g\(\)\.await \}/, needsSave: true },
  {
    kind: 'a missing Some',
    code: 'fn f(opt: Option<u32>) { ‸assert_eq!(opt, «3); }',
    fixed: /assert_eq!\(opt, Some\(3\)\);/,
  },
  {
    kind: 'a path for a string',
    code: 'fn f(p: PathBuf) -> String { ‸p }',
    fixed: /\{ p\.(display|to_string_lossy|to_str|into_os_string)\(\)/,
  },
  { kind: 'an integer literal', code: 'fn f() { sleep(‸500) }', fixed: /sleep\(Duration::from_(millis|secs)\(500\)\)/ },
  {
    kind: 'a value that is used later',
    code: 'fn f(s: String) { send(‸s); println!("{s}") }',
    fixed: /send\((Vec::from\(&|s\.as_bytes\(\)|s\.clone\(\)|s\.bytes\(\))/,
  },
  {
    kind: 'one of two wrong arguments',
    code: 'fn f(a: String, b: u8) { «two(‸a, b) }',
    fixed: /two\((&a|a\.as_str\(\)), /,
  },
  {
    kind: '`?` between error types',
    code: 'fn f(s: &str) -> Result<u32, String> { Ok(s.parse::<u32>()‸?) }',
    fixed: /\(\)\.map_err\(\|error\| error\.to_string\(\)\)\?/,
    needsSave: true,
  },
  {
    kind: '`?` on a Result in an Option',
    code: 'fn f(s: &str) -> Option<u8> { Some(s.parse::<u8>()‸?) }',
    fixed: /\(\)\.ok\(\)\?/,
    needsSave: true,
  },
  {
    kind: 'an operator',
    code: 'fn f(a: f64, b: usize) -> f64 { a ‸/ b }',
    fixed: /\{ a \/ b as f64 \}/,
    needsSave: true,
  },
  {
    kind: "an operator's left side",
    code: 'fn f(a: usize, b: f64) -> f64 { a ‸* b }',
    fixed: /\{ a as f64 \* b \}/,
    needsSave: true,
  },
  { kind: 'an index', code: 'fn f(v: &[u8], i: u32) -> u8 { v[‸i] }', fixed: /v\[i as usize\]/, needsSave: true },
  {
    kind: 'collect',
    code: 'fn f(v: &[u8]) -> Vec<u32> { v.iter().collect::<‸Vec<u32>>() }',
    fixed: /v\.iter\(\)\..*(from|into|as u32).*\.collect::<Vec<u32>>\(\) \}/,
    needsSave: true,
  },
  {
    kind: 'a missing collect',
    code: 'fn f(v: &[u8]) -> Vec<u8> { «v.iter().‸map(|n| n + 1) }',
    fixed: /n \+ 1\)\.collect(::<.*>)?\(\) \}/,
  },
  {
    kind: 'a hole',
    code: 'fn f(names: &[String], verbose: bool) -> Vec<&str> { ‸todo!() }',
    fixed: /\{ names\.iter\(\)\.map\(.*as_str.*\)\.collect(::<.*>)?\(\) \}/,
  },
  {
    kind: 'a hole for two variables',
    code: 'fn f(line: &str, sep: char) -> Vec<&str> { ‸todo!() }',
    fixed: /\{ line\.\w*split\w*\(sep\)/,
  },
  {
    kind: 'a hole for an inferred variable',
    code: 'fn f() { let text = "a".repeat(2); send(‸_) }',
    fixed: /send\((text\.(into_bytes|as_bytes|into)\(\)|Vec::from\(text\))/,
  },
];

/** Each in a module of its own, on the line that `lineOf` gives. */
export function fileOf(mistakes: Mistake[]) {
  const modules = mistakes.map(({ code }, at) => `pub mod m${at} {\nuse super::*;\n${code.replace(/[‸«]/g, '')}\n}`);
  return `${[SETTING, ...modules].join('\n')}\n`;
}

export function lineOf(index: number) {
  return SETTING.split('\n').length + 4 * index + 3;
}
