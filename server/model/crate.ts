// One crate as we think of it, whatever the JSON's format. It names other crates' items by path,
// so it holds in any workspace.
import { Head } from '../types/heads';
import type { StringId, StringTable, TermId, TermTable } from '../types/term-table';

export const enum Kind {
  Module,
  Struct,
  Enum,
  Union,
  Trait,
  TraitAlias,
  TypeAlias,
  ExternType,
  Primitive,
  Function,
  Method,
  Field,
  Variant,
  Constant,
  Static,
  AssociatedConstant,
  AssociatedType,
  Macro,
  AttributeMacro,
  DeriveMacro,
}

export const isTypeOrTrait = (kind: Kind): boolean => kind >= Kind.Struct && kind <= Kind.Primitive;

export const enum Flag {
  Unstable = 1 << 0,
  Deprecated = 1 << 1,
  Hidden = 1 << 2,
  /** Visible in its crate at most. */
  Private = 1 << 3,
  /** Private to one module. */
  Restricted = 1 << 4,
  Unsafe = 1 << 5,
  Const = 1 << 6,
  /** A trait's item that each impl must write. */
  Required = 1 << 7,
  /** Its `parent` is an impl, not an item. */
  InImpl = 1 << 8,
  /** A wrapper that a query may leave off. */
  Unbox = 1 << 9,
  /** A type with a lifetime parameter. */
  Borrows = 1 << 10,
  AutoTrait = 1 << 11,
  /** A `use` of everything in its target. */
  Glob = 1 << 12,
  /** A field known by its position, or a struct's constructor. Neither is found by name. */
  Positional = 1 << 13,
  /** A second listing, kept because rustdoc has it: a blanket impl's member on one type, or an alias's on the real type. */
  Copy = 1 << 14,
  InTraitImpl = 1 << 15,
  /** Documented everywhere, but compiled for some platforms only: see `CrateModel.conditions`. */
  Conditional = 1 << 16,
  /** `const` on nightly only. */
  ConstUnstable = 1 << 17,
  /** Never stored: a conditional item that this machine's platform lacks. */
  OtherPlatform = 1 << 18,
}

/** Further flags of a `use`, in bits that only members otherwise have. */
export const enum ExportFlag {
  Inline = 1 << 7,
  NoInline = 1 << 8,
}

export const NO_PARENT = -1;

// Within a crate, a definition's head is even for its own items and odd for foreign ones.
export const localHead = (item: number): number => Head.FirstDefinition + 2 * item;
export const foreignHead = (foreign: number): number => Head.FirstDefinition + 2 * foreign + 1;
export const isForeignHead = (head: number): boolean => head >= Head.FirstDefinition && (head & 1) === 1;
export const isLocalHead = (head: number): boolean => head >= Head.FirstDefinition && (head & 1) === 0;
export const headIndex = (head: number): number => (head - Head.FirstDefinition) >> 1;

export const isStdCrate = (name: string): boolean => name === 'core' || name === 'alloc' || name === 'std';

export interface Item {
  name: StringId;
  kind: Kind;
  flags: number;
  /** The module, type, trait or impl that declares it. */
  parent: number;
  /** A signature for what can be called or read, a definition for a type or trait, otherwise 0. */
  term: TermId;
  /** Its parameters' names, a line each. */
  parameterNames: StringId;
  summary: StringId;
  file: StringId;
  line: number;
  column: number;
  /** The number that the `DocsSink` gave its docs, or 0. */
  docs: number;
}

export interface ImplRow {
  term: TermId;
  /** Its members are consecutive items. */
  firstMember: number;
  memberCount: number;
  /** Kept only to list its members; the solver uses the original. */
  isCopy: boolean;
}

export interface ForeignItem {
  /** Its place in `externalCrates`. */
  crate: number;
  kind: Kind;
  /** Where it is defined, crate name first. */
  path: string;
}

/** A `use` in a module. */
export interface Export {
  module: number;
  name: StringId;
  target: number;
  flags: number;
}

/** What an intra-doc link points to: a head, or for a member the end of its path (`Vec::push`, `Self::len`). */
export type LinkTarget = number | string;

/** Takes doc text as it is read, so that a large crate's need not be held at once. */
export interface DocsSink {
  /** Gives a number above 0. */
  add(text: string, links: Record<string, LinkTarget> | null): number;
}

export interface CrateModel {
  name: string;
  version: string | null;
  rustdocFormat: number;
  notes: string[];
  strings: StringTable;
  terms: TermTable;
  /** Item 0 is the root module. */
  items: Item[];
  impls: ImplRow[];
  externalCrates: { name: string; libraryFile: string | null }[];
  foreign: ForeignItem[];
  /** The own items that other crates may refer to, each with its definition path. */
  definitions: { item: number; path: string }[];
  exports: Export[];
  aliases: { item: number; name: StringId }[];
  /** What stands in `#[doc(cfg(...))]`. */
  conditions: { item: number; text: StringId }[];
  /**
   * How many doc examples, links and (in a workspace) source files use each `Type`, `.method` and `owner::function`.
   * The keys for pairs of calls and for constant arguments are in `mention-keys.ts`.
   */
  mentions: Map<string, number>;
}
