// Every message between an editor and the server. Types and method names only, so that the
// extension, the webview and the command line can all import it. Keys are added, never changed.

export const Method = {
  /** Request, editor to server: SearchParams -> SearchAnswer. */
  search: 'rustTypeSearch/search',
  /** Request, editor to server: CompleteParams -> Completions, for the type name at the caret. */
  complete: 'rustTypeSearch/complete',
  /** Request, editor to server: DescribeParams -> ItemDetails, or null once its crate was indexed anew. */
  describe: 'rustTypeSearch/describe',
  /** Request, editor to server: InsertParams -> InsertAnswer, the edit that puts a result into an open file. */
  insert: 'rustTypeSearch/insert',
  /** Request, editor to server: SubjectParams -> Subject, or null if there is nothing to search by at the place. */
  subject: 'rustTypeSearch/subject',
  /** Request, editor to server: FindNameParams -> LineAndColumn, where an item's name is after edits. */
  findName: 'rustTypeSearch/findName',
  /** Request, server to an editor that set `palette`: HoversParams -> HoverFacts for each offset, or none. */
  hovers: 'rustTypeSearch/hovers',
  /** Notification, editor to server: Configuration, whenever a part of it changes. */
  configure: 'rustTypeSearch/configure',
  /** Request, editor to server: no parameters -> null. Starts documenting the workspace again. */
  reindex: 'rustTypeSearch/reindex',
  /** Request, editor to server: no parameters -> null. Stops indexing; finished crates stay searchable. */
  cancelIndexing: 'rustTypeSearch/cancelIndexing',
  /** Request, editor to server: no parameters -> null. Empties the cache, then starts indexing. */
  clearCache: 'rustTypeSearch/clearCache',
  /** Notification, server to editor: IndexStatus, whenever it changes. */
  status: 'rustTypeSearch/status',
} as const;

/** The editor's command behind "More conversions…", which takes ConvertArguments. */
export const CONVERT_COMMAND = '_rustTypeSearch.findConversion';

/** How near a crate is to the user. `dependency` is a direct one. */
export type Scope = 'workspace' | 'std' | 'dependency' | 'transitive';

/** Offsets in UTF-16 units, the end excluded. */
export interface TextRange {
  start: number;
  end: number;
}

/** Where an item's name stands: 1-based, in UTF-16 units. */
export interface SourceLocation {
  file: string;
  line: number;
  column: number;
}

/** What the user has open, which decides what ambiguous names mean and what is near. */
export interface SearchContext {
  /** Absolute path of the open Rust file. */
  file?: string;
  /** The paths that its `use` lines import: `std::io::Result`, `std::fmt::*`. */
  imports?: string[];
  /** The type that the enclosing function returns, as written. Code then uses `?` where that type allows it. */
  returns?: string;
  /** Where the enclosing function's name stands. It is left out of the results, since calling it would recurse. */
  enclosing?: SourceLocation;
  /** The place already gives the result its type, so `insertion` leaves out type arguments that it makes needless. */
  typed?: boolean;
  /** False where `.await` is not allowed. */
  async?: boolean;
  /** The selection in an open file. The server then reads the keys above from the file. */
  place?: Place;
}

/** What the user's code allows of one of the query's inputs. */
export interface InputFacts {
  /** The variable's name, so that no closure parameter hides it. */
  name?: string;
  /** It must not be moved: it is used later, or lies behind a reference. */
  keep?: boolean;
  /** It must not be borrowed mutably. */
  immutable?: boolean;
  /** An expression need not use it. */
  optional?: boolean;
}

export interface SearchParams {
  query: string;
  /** Results wanted, 50 if absent; for a one-element query, in each of its three lists. */
  limit?: number;
  asWritten?: boolean;
  crate?: string;
  scopes?: Scope[];
  /** False leaves unstable items out; otherwise they are listed and sink. */
  unstable?: boolean;
  context?: SearchContext;
  /** By the query's inputs, in order. */
  inputs?: InputFacts[];
  /** How often the user chose each result before, by `path`. */
  picks?: Record<string, number>;
  /** From 0 to 1. Makes a shorter search, for expressions that are at least this likely, and suggests no other queries. */
  leastConfidence?: number;
  /** Adds `costs` and `why` to each result. */
  explain?: boolean;
  /** Adds `tokens`, `insertion` and `docsUrl` to each result. */
  rich?: boolean;
}

export interface QueryProblem extends TextRange {
  message: string;
}

/** An unknown name in the query, and the known one that was searched for in its place. */
export interface Correction extends TextRange {
  typed: string;
  used: string;
}

/** Another query worth trying. */
export interface Suggestion {
  query: string;
  reason: string;
}

/** A name in the query that could mean several types. */
export interface AmbiguousName extends TextRange {
  typed: string;
  /** The path of the meaning that was taken. */
  used: string;
  /** The query with each other meaning written out; `reason` is that meaning's path. */
  others: Suggestion[];
}

export type ListKind = 'name' | 'parameter' | 'return';
export type MatchKind = 'exact' | 'adapted' | 'chain' | 'partial' | 'impl' | ListKind;

export interface SearchAnswer {
  query: string;
  /** Results may come with it: what parsed is searched. */
  error: QueryProblem | null;
  results: SearchResult[];
  corrections: Correction[];
  suggestions: Suggestion[];
  /** For a one-element query, how many items each list has in all (a floor where `more` is set). */
  counts: Record<ListKind, number> | null;
  /** A higher limit may give more results. */
  more: boolean;
  /** The work budget ran out: these are the best results found until then. */
  exhausted: boolean;
  ambiguous?: AmbiguousName[];
  /** A sentence about the whole answer, such as that nothing converts these types. */
  note?: string;
}

export type ItemKindName =
  | 'module'
  | 'struct'
  | 'enum'
  | 'union'
  | 'trait'
  | 'trait alias'
  | 'type alias'
  | 'extern type'
  | 'primitive'
  | 'function'
  | 'method'
  | 'field'
  | 'variant'
  | 'constant'
  | 'static'
  | 'associated constant'
  | 'associated type'
  | 'macro'
  | 'attribute macro'
  | 'derive macro'
  | 'keyword'
  | 'attribute';

/** A stretch of a signature worth colouring. Tokens are in order and never overlap. */
export interface SignatureToken extends TextRange {
  role: 'keyword' | 'name' | 'parameter' | 'type' | 'trait' | 'primitive' | 'generic';
  /** For a type or trait, the query that searches for it. */
  query?: string;
}

/** A gap in code to insert. `input` counts the query's inputs from 0; without it the user has yet to find a value. */
export interface Placeholder {
  name: string;
  input?: number;
  /** Code around it binds tightly (`.method()`, `&`), so a compound expression needs parentheses here. */
  tight?: boolean;
}

/** Code that uses an item. Unlike `call` it may have gaps that the query does not fill. */
export interface Insertion {
  parts: (string | Placeholder)[];
  imports: string[];
  /** False if the whole needs parentheses before a `.` or beside an operator, as `a0 as f64` does. */
  tight?: boolean;
}

/** Another way to write a row's idea: `a0.to_owned()` beside `a0.to_string()`. */
export interface Spelling {
  call: string;
  imports: string[];
  insertion?: Insertion;
}

export interface ChainStep {
  id: string;
  path: string;
  trait?: string;
  signature: string;
  location: SourceLocation | null;
  /** Where the item is named in the result's `code`. */
  range?: TextRange;
}

export interface SearchResult {
  /** Names the item to `describe`. */
  id: string;
  /** For a chain, this and the other facts about one item are those of its last step. */
  path: string;
  /** For a member of a trait impl: `path` is `Type::name`, and this is the trait's path. */
  trait: string | null;
  name: string;
  kind: ItemKindName;
  crate: string;
  scope: Scope;
  signature: string;
  /** The parts of `signature` that the query matched. */
  highlights: TextRange[];
  /** What each variable stood for: the query's in a match as written, the function's in an adapted one. */
  bindings: { name: string; type: string }[];
  /** The docs' first line, as plain text. */
  summary: string;
  match: MatchKind;
  /** An expression's items, in the order they run. Absent if it has one item or none. */
  steps?: ChainStep[];
  /** The expression to show. It is `call` where there is one; otherwise it has `…` for each gap, or `needs` more. */
  code?: string;
  /** The bounds that `code` needs and that the query does not give: `T: Clone`. */
  needs?: string[];
  /** Other ways to write the same idea, the likeliest first. */
  spellings?: Spelling[];
  /** For an expression, the estimated chance that it is the one meant, from 0 to 1. */
  confidence?: number;
  /** Compiles as it stands, with the query's inputs bound to `mut a0`, `mut a1`, ... */
  call: string | null;
  /** The paths that `call` needs in scope. */
  imports: string[];
  /** Why it fits, or what it lacks: `T = String, through Deref to [T]`. May be empty. */
  reason: string;
  /** The paths of look-alike results that this row stands for. */
  similar?: string[];
  /** The doc alias that a name query matched. */
  alias?: string;
  /** For an `impl` row, whether the impl is for every type that meets its bounds. Such rows come last. */
  blanket?: boolean;
  unstable: boolean;
  deprecated: boolean;
  unsafe: boolean;
  /** False if the open file cannot name it: private, or in a crate that is no direct dependency. */
  reachable: boolean;
  location: SourceLocation | null;
  costs?: Record<string, number>;
  /** The amount of each feature. `costs` has them times their weights, with some summed under one name. */
  features?: Record<string, number>;
  /** With `features`, what decides whether the row is doubtful. */
  signs?: Record<string, number>;
  /** It is probably nonsense, and is listed only because the query has `show:doubtful`. */
  doubtful?: true;
  /** What counted most for and against the row, in plain words. */
  why?: string[];
  tokens?: SignatureToken[];
  insertion?: Insertion | null;
  docsUrl?: string | null;
}

export interface CompleteParams {
  query: string;
  /** The caret's place in `query`. */
  offset: number;
  context?: SearchContext;
}

/** Each item's `text` replaces the range. */
export interface Completions extends TextRange {
  items: { text: string; path: string; kind: ItemKindName }[];
}

export interface DescribeParams {
  id: string;
}

export interface ItemDetails {
  /** The item, as a search by name with `rich` gives it. */
  item: SearchResult;
  /** Markdown as the crate's author wrote it: untrusted. */
  docs: string;
  /** The `id` of each intra-doc link's target, by the link's destination as written (backticks included). */
  links: Record<string, string>;
}

/** A stretch of a file that is open in the editor. */
export interface Place extends TextRange {
  uri: string;
  /** The version of the text that the offsets are of; the latest if absent. */
  version?: number;
}

/** The query to open the palette with, and the value or hole that a result is for. */
export type ConvertArguments = [query: string, place: Place];

export interface InsertParams {
  place: Place;
  /** The query that found the result, whose input types decide which variable goes where. */
  query: string;
  insertion: Insertion;
}

export interface OffsetEdit extends TextRange {
  text: string;
}

/** `parts` replace the range; each `stop` is a tab stop with that text. All offsets are of the text before the edit. */
export interface CodeEdit extends TextRange {
  parts: (string | { stop: string })[];
  useLines: OffsetEdit[];
}

/** `refusal` says why no edit is safe there. */
export type InsertAnswer = { edit: CodeEdit } | { refusal: string };

export interface SubjectParams {
  place: Place;
  /** The user has asked for a search, so the answer may wait for rust-analyzer, and may be a hole. */
  ask?: boolean;
}

/** What a name in a file stands for. The range is the name's. */
export interface Subject extends TextRange {
  kind: 'type' | 'function' | 'value' | 'hole';
  /** The type, the value's type, the function's signature or the hole's question. Null if the file does not say. */
  query: string | null;
  /** The type as it must be written before an arrow. */
  input?: string;
  /** The part of the type that the name is: `PathBuf` in `Vec<PathBuf>`. */
  part?: string;
  /** For a trait, the query that lists its implementors. */
  implementors?: string;
}

export type LineAndColumn = Omit<SourceLocation, 'file'>;

export interface FindNameParams {
  item: Pick<SearchResult, 'path' | 'name' | 'kind' | 'signature' | 'trait'>;
  /** Where the name was when the file was indexed. */
  indexed: LineAndColumn;
  text: string;
  /** The file on disk, if `text` has unsaved changes. */
  saved?: string;
}

export interface HoversParams {
  uri: string;
  offsets: number[];
  /** Milliseconds after which the editor should answer with an empty list. */
  patience: number;
}

/** What other language servers say of a name. */
export interface HoverFacts {
  markdown: string[];
  /** The files that define its type, and that type's arguments. */
  typeFiles: string[];
}

/** A line of `rust-type-search suggest --json`. */
export interface SuggestedPlace {
  kind: 'mismatch' | 'hole';
  /** Where `replaces` starts. */
  location: SourceLocation;
  /** The code that each suggestion takes the place of. */
  replaces: string;
  query: string;
  /** Best first, five at most. */
  suggestions: {
    code: string;
    /** The paths to import. */
    imports: string[];
    /** It compiles, and is very likely what was meant. */
    confident: boolean;
    /** rustc accepted it in place. False with an `error`, or if another error kept rustc from checking it fully. */
    compiles: boolean;
    /** It has the right type but returns a borrow of a local, so the signature must change too. rustc's words. */
    error?: string;
  }[];
}

/** The user's settings that decide what is indexed. */
export interface IndexSettings {
  features: string[] | 'all';
  noDefaultFeatures: boolean;
  dependencies: 'all' | 'direct' | 'none';
  devDependencies: boolean;
  privateItems: boolean;
  /** Empty for the `cargo` on PATH. */
  cargoPath: string;
  cargoArgs: string[];
  cargoEnv: Record<string, string>;
  /** Ready-made rustdoc JSON files, or folders of them; relative paths start at the first workspace folder. */
  rustdocJson: string[];
}

/** Sent as `initializationOptions`, and again with `configure`. What is absent takes its default. */
export interface Configuration {
  settings?: Partial<IndexSettings>;
  /** False keeps cargo, and any program that the workspace could choose, from running. True if absent. */
  trusted?: boolean;
  /** False leaves `workspace/symbol` to another server, such as rust-analyzer. Read at start only; true if absent. */
  workspaceSymbols?: boolean;
  /** The editor has CONVERT_COMMAND, and answers `hovers`. Read at start only; false if absent. */
  palette?: boolean;
}

export interface CrateStatus {
  name: string;
  version: string | null;
  scope: Scope;
  /** `stale` is searchable through its last good index. */
  state: 'waiting' | 'indexing' | 'ready' | 'stale' | 'failed' | 'skipped';
  /** Why it is stale, failed or skipped. */
  reason?: string;
  items?: number;
}

/** Something that limits the search, in one plain message that says what to do. */
export interface IndexProblem {
  /** The same for the same cause, so that an editor can show it once. */
  code: string;
  message: string;
  /** A terminal command that would mend it: `rustup component add rust-src`. */
  remedy?: string;
}

export interface IndexStatus {
  busy: boolean;
  /** Crates settled and crates known, for a progress figure. */
  done: number;
  total: number;
  /** What is being done now, or a summary when idle. */
  message: string;
  /** Rises whenever the searchable crates change: an open search should then be run again. */
  generation: number;
  /** The std in use, if any. */
  std: { version: string; source: 'toolchain' | 'other toolchain' | 'snapshot' } | null;
  crates: CrateStatus[];
  problems: IndexProblem[];
}
