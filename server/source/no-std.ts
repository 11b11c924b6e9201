// Rewrites code for a `#![no_std]` crate, where only `core`, and perhaps `alloc`, can be named.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { Engine } from '../engine';
import type { Insertion, SearchResult, SourceLocation } from '../protocol';
import type { SourceFile } from './syntax';

/** What std's prelude has and core's lacks, by how code mentions it. */
const ALLOC_PRELUDE: [RegExp, string][] = [
  [/(?<!::)\bString\b/, 'alloc::string::String'],
  [/(?<!::)\bVec\b/, 'alloc::vec::Vec'],
  [/(?<!::)\bBox\b/, 'alloc::boxed::Box'],
  [/\.to_string\(|\bToString\b/, 'alloc::string::ToString'],
  [/\.to_owned\(|\bToOwned\b/, 'alloc::borrow::ToOwned'],
  [/\bformat!/, 'alloc::format'],
  [/\bvec!/, 'alloc::vec'],
];

/** The standard crates that a file can name; undefined if it has the whole of std. */
export function standardCratesOf(file: SourceFile): string[] | undefined {
  const isNoStd = (text: string): boolean => /^\s*#!\[(cfg_attr\(.*)?\bno_std\b/m.test(text);
  const root = isNoStd(file.text) ? file.text : crateRootText(file.path);
  if (!isNoStd(root)) return undefined;
  return ['core', ...['alloc', 'std'].filter((name) => new RegExp(`^\\s*extern crate ${name};`, 'm').test(root))];
}

/** Whether every item of a result comes from one of these crates, or from outside the standard library. */
export function isAvailable(result: SearchResult, crates: string[]): boolean {
  return (result.steps ?? [result]).every(({ location }) => crates.includes(homeOf(location) ?? 'core'));
}

/** The code with each `std::` path in the crate that defines its item. Undefined if that crate is out of reach. */
export function withoutStd(insertion: Insertion, crates: string[], engine: Engine): Insertion | undefined {
  let isPossible = true;
  const rewrite = (text: string): string =>
    text.replace(/\bstd((?:::\w+)+)/g, (path, rest: string) => {
      const [item] = engine.search({ query: path, limit: 1 }).results;
      const home = homeOf(item?.location) ?? 'std';
      isPossible &&= crates.includes(home);
      return home + rest;
    });
  const parts = insertion.parts.map((part) => (typeof part === 'string' ? rewrite(part) : part));
  const code = parts.filter((part) => typeof part === 'string').join(' ');
  const fromAlloc = ALLOC_PRELUDE.filter(([mention]) => mention.test(code)).map(([, path]) => path);
  const imports = [...insertion.imports.map(rewrite), ...fromAlloc];
  return isPossible && (fromAlloc.length === 0 || crates.includes('alloc')) ? { parts, imports } : undefined;
}

function homeOf(location: SourceLocation | null | undefined): string | undefined {
  return /[\\/]library[\\/](core|alloc|std)[\\/]src[\\/]/.exec(location?.file ?? '')?.[1];
}

/** The text of the `lib.rs` or `main.rs` above a module's file. Empty for a file that is a crate's root itself. */
function crateRootText(path: string | undefined): string {
  if (!path || /[\\/](lib|main)\.rs$/.test(path) || path.includes(`${sep}bin${sep}`)) return '';
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    const root = ['lib.rs', 'main.rs'].map((name) => join(folder, name)).find((file) => existsSync(file));
    if (root) return readFileSync(root, 'utf8');
    if (existsSync(join(folder, 'Cargo.toml'))) break;
  }
  return '';
}
