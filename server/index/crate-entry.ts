import type { Scope } from '../protocol';
import type { Segment } from './segment';

/** A segment, and what it cannot know about itself: its place in this user's project. */
export interface CrateEntry {
  /** Unique among the entries searched together. */
  id: string;
  segment: Segment;
  scope: Scope;
  /** The package's version; for std, the toolchain's. */
  version?: string | null;
  /** The folder that the segment's relative file names start at; null if the sources are not on this machine. */
  sourceRoot: string | null;
  /** For a workspace member, its crate root file (`src/lib.rs`, absolute), to tell which crate an open file is in. */
  rootFile?: string;
  /** For a workspace member, the files that it is compiled from, relative to `sourceRoot`. */
  sourceFiles?: string[];
  /** It is a bin target, so no other crate can name it. */
  isBin?: boolean;
  /** Its direct dependencies: each one's entry, and the name that its code calls it by. Absent if unknown. */
  dependencies?: { id: string; name: string }[];
  /** The base names of its compiled libraries (`libfoo-1a2b.rmeta`), which tell two versions of a crate apart. */
  libraryFiles?: string[];
  /** For a crate from crates.io, the package name that docs.rs knows it by. */
  publishedAs?: string;
}
