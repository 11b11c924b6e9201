// The rows of a crate's items, and the heads by which its terms name them and foreign items.
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { builtinHead } from '../types/heads';
import { readAliases, readCondition, readFlags } from './attributes';
import type { RustdocDocument } from './document';
import type { RawId, RawItem, RawPath } from './format';
import { NameLocator } from './locate';
import { MentionCounter } from './mentions';
import {
  type CrateModel,
  type DocsSink,
  Flag,
  foreignHead,
  type Item,
  Kind,
  type LinkTarget,
  localHead,
  NO_PARENT,
} from '../model/crate';
import { summarize } from './summary';

export interface SourceOptions {
  /** The folder that the JSON's relative file names start at. */
  spanRoot: string | null;
  /** Files under this folder are stored relative to it, so that the index survives a move. */
  sourceRoot: string | null;
  /** Whether the sources are the user's own, whose uses count towards popularity. */
  workspace?: boolean;
  /** The JSON has private items, of which only those that the public interface names are wanted. */
  publicOnly?: boolean;
}

const KINDS_IN_PATHS: Record<string, Kind | undefined> = {
  module: Kind.Module,
  struct: Kind.Struct,
  enum: Kind.Enum,
  union: Kind.Union,
  trait: Kind.Trait,
  trait_alias: Kind.TraitAlias,
  type_alias: Kind.TypeAlias,
  extern_type: Kind.ExternType,
  function: Kind.Function,
  variant: Kind.Variant,
  constant: Kind.Constant,
  static: Kind.Static,
  macro: Kind.Macro,
  proc_attribute: Kind.AttributeMacro,
  proc_derive: Kind.DeriveMacro,
};

export class ItemTable {
  /** Items that have a row because something named them, and are yet to be read. */
  readonly pending: { id: RawId; index: number }[] = [];
  private readonly rows = new Map<RawId, number>();
  private readonly foreignHeads = new Map<RawId, number>();
  private readonly headsByDefinition = new Map<string, number>();
  private readonly externalCrates = new Map<string, number>();
  private readonly files = new Map<string, number>();
  private readonly locator: NameLocator;
  private readonly mentions = new MentionCounter();
  private readonly countedDocs = new Set<number>();

  constructor(
    private readonly document: RustdocDocument,
    private readonly model: CrateModel,
    private readonly docs: DocsSink,
    private readonly options: SourceOptions,
  ) {
    this.locator = new NameLocator(options.spanRoot, document.formatVersion);
    model.mentions = this.mentions.counts;
  }

  /** The row of an item that a module could hold, made on first mention. */
  rowOf(id: RawId): number {
    let index = this.rows.get(id);
    if (index === undefined) {
      this.rows.set(id, (index = this.newRow()));
      this.pending.push({ id, index });
    }
    return index;
  }

  /** Whether the reader should pass over an item that is declared in a module, a type or an impl. */
  skips({ visibility }: RawItem): boolean {
    return this.options.publicOnly === true && visibility !== 'public' && visibility !== 'default';
  }

  /** Whether it is an item of this crate that the public interface has not led to, so far. */
  isUnreached(id: RawId): boolean {
    if (!this.options.publicOnly || this.rows.has(id) || this.foreignHeads.has(id)) return false;
    return !this.document.summary(id)?.crate_id && this.document.hasItem(id);
  }

  /** The text of each source file that an item was found in. */
  *sources(): Iterable<{ filename: string; text: string }> {
    for (const filename of [...this.files.keys()]) {
      const text = this.locator.source(filename);
      if (text !== null) yield { filename, text };
    }
  }

  newRow(): number {
    const row: Item = {
      name: 0,
      kind: Kind.Module,
      flags: 0,
      parent: NO_PARENT,
      term: 0,
      parameterNames: 0,
      summary: 0,
      file: 0,
      line: 0,
      column: 0,
      docs: 0,
    };
    return this.model.items.push(row) - 1;
  }

  /** Undefined if the JSON says nothing of the id, or it is no kind of item that can be named by a path. */
  headOf(id: RawId): number | undefined {
    const known = this.rows.get(id);
    if (known !== undefined) return localHead(known);
    const foreign = this.foreignHeads.get(id);
    if (foreign !== undefined) return foreign;

    const summary = this.document.summary(id);
    if (summary?.kind === 'primitive') return builtinHead(summary.path[summary.path.length - 1]);
    const kind = summary && KINDS_IN_PATHS[summary.kind];
    if (summary && kind === undefined) return undefined;
    if (!summary?.crate_id && this.document.hasItem(id)) return localHead(this.rowOf(id));
    if (!summary || kind === undefined) return undefined;
    return this.addForeign(id, summary.crate_id, summary.path, kind);
  }

  /** A type that the JSON leaves out keeps the name it was written with. */
  headOfPath(path: RawPath, assumedKind: Kind): number {
    const head = this.headOf(path.id);
    if (head !== undefined) return head;
    const written = (path.path ?? path.name ?? '').split('::').pop() ?? '';
    return this.addForeign(path.id, 0, [this.model.name, written], assumedKind);
  }

  rootOfCrate(name: string): number {
    return this.foreignHeads.get(`crate ${name}`) ?? this.addForeign(`crate ${name}`, name, [name], Kind.Module);
  }

  /** Fills in what all kinds of item have. */
  describe(index: number, raw: RawItem, kind: Kind, parentFlags: number): Item {
    const { strings, items, aliases } = this.model;
    const item = items[index];
    const name = raw.name ?? '';
    item.name = strings.add(name);
    item.kind = kind;
    item.flags = readFlags(raw, parentFlags);
    if (raw.attrs.length) for (const alias of readAliases(raw)) aliases.push({ item: index, name: strings.add(alias) });
    if (item.flags & Flag.Conditional)
      this.model.conditions.push({ item: index, text: strings.add(readCondition(raw)) });
    if (raw.span) {
      item.file = this.file(raw.span.filename);
      const { line, column } =
        kind === Kind.DeriveMacro
          ? this.locator.locateDerive(raw.span, name)
          : this.locator.locate(raw.span, name, kind === Kind.Module);
      item.line = line;
      item.column = column;
    }
    if (raw.docs) {
      item.summary = strings.add(summarize(raw.docs));
      const linkTexts = Object.keys(raw.links);
      item.docs = this.docs.add(raw.docs, linkTexts.length ? this.links(raw.links) : null);
      // A macro stamps the same example on many types, and it should count once.
      const stamp = item.name * 1024 + ((raw.docs.length >> 6) % 1024);
      if ((linkTexts.length || raw.docs.includes('```')) && !this.countedDocs.has(stamp)) {
        this.countedDocs.add(stamp);
        this.mentions.addDocs(raw.docs, linkTexts, name);
      }
    }
    return item;
  }

  private links(links: RawItem['links']): Record<string, LinkTarget> {
    const targets: [string, LinkTarget][] = [];
    for (const [text, id] of Object.entries(links)) {
      const target = this.linkTarget(id, text);
      if (target) targets.push([text, target]);
    }
    return Object.fromEntries(targets);
  }

  /** A member has no path of its own, so it is noted by name, with the owner as the link writes it. */
  private linkTarget(id: RawId, text: string): LinkTarget | undefined {
    const summary = this.document.summary(id);
    if (summary && summary.kind !== 'variant' && (summary.crate_id || this.rows.has(id) || this.document.hasItem(id))) {
      const isMember = summary.kind === 'function' && /^[A-Z]/.test(summary.path[summary.path.length - 2] ?? '');
      const head = isMember ? undefined : this.headOf(id);
      if (head !== undefined) return head;
    }
    return summary ? summary.path.slice(-2).join('::') : /[\w:]+(?=\W*$)/.exec(text.replace(/<.*>/, ''))?.[0];
  }

  private addForeign(id: RawId, crateKey: number | string, path: string[], kind: Kind): number {
    const external = typeof crateKey === 'number' ? this.document.externalCrate(crateKey) : undefined;
    const name = external?.name ?? path[0];
    const libraryFile = external?.path?.split(/[\\/]/).pop() ?? null;
    // Before format 57 nothing tells two versions of a crate apart. Their items link to the same ones, so they share heads.
    const crateId = `${name} ${libraryFile}`;
    let crate = this.externalCrates.get(crateId);
    if (crate === undefined)
      this.externalCrates.set(crateId, (crate = this.model.externalCrates.push({ name, libraryFile }) - 1));
    const text = path.join('::');
    const definition = `${crate} ${kind} ${text}`;
    const head =
      this.headsByDefinition.get(definition) ?? foreignHead(this.model.foreign.push({ crate, kind, path: text }) - 1);
    this.headsByDefinition.set(definition, head);
    this.foreignHeads.set(id, head);
    return head;
  }

  private file(filename: string): number {
    let id = this.files.get(filename);
    if (id === undefined) {
      this.files.set(filename, (id = this.model.strings.add(storedFileName(filename, this.options))));
      if (this.options.workspace) this.mentions.addSource(this.locator.source(filename) ?? '');
    }
    return id;
  }
}

function storedFileName(filename: string, { spanRoot, sourceRoot }: SourceOptions): string {
  if (spanRoot === null && !isAbsolute(filename)) return filename;
  const absolute = resolve(spanRoot ?? '', filename);
  const inside = sourceRoot === null ? absolute : relative(sourceRoot, absolute);
  return isAbsolute(inside) || inside.startsWith(`..${sep}`) ? absolute : inside.replaceAll(sep, '/');
}
