import { isUtf8 } from 'node:buffer';
import { DocumentError } from './document-error';
import { type Extent, type Outline, readOutline } from './document-outline';
import { openText, type TextLimits, type Utf8Text } from './document-text';
import { type BlanketCopy, CopyReader, isPlainAutoImpl, readsAsPlainAutoImpl } from './added-impls';
import type { RawExternalCrate, RawId, RawItem, RawSummary } from './format';

/** One rustdoc JSON file. The reader asks for nearly every item once, and for few of them twice. */
export interface RustdocDocument {
  formatVersion: number;
  crateVersion: string | null;
  root: RawId;
  includesPrivate: boolean;
  /** What the user should know about this file, such as a format newer than any tried. */
  notes: string[];
  item(id: RawId): RawItem | undefined;
  /** Whether `item` would give one. */
  hasItem(id: RawId): boolean;
  /**
   * The impl items, in an order that depends on the file's content alone. Copies of blanket impls, which are
   * half of most files, go to `onCopy` in their place, read only in part. Plain impls of auto traits are left out.
   */
  impls(onCopy?: (id: RawId, copy: BlanketCopy) => void): Iterable<RawItem>;
  summary(id: RawId): RawSummary | undefined;
  /** Every entry of `paths`. */
  summaries(): Iterable<[RawId, RawSummary]>;
  externalCrate(crateId: number): RawExternalCrate | undefined;
  close(): void;
}

/** Format 34 renamed most keys. Rust 1.83 is the first release to write it or a later one. */
export const OLDEST_FORMAT = 34;
export const NEWEST_FORMAT = 61;

/** The largest crates known come to a sixteenth of `maxBytes`. */
export const TEXT_LIMITS: TextLimits = { maxBytes: 8 * 2 ** 30, maxBytesInMemory: 128 * 2 ** 20, chunkBytes: 2 ** 20 };

/** An item is parsed whole, so it has to fit a string. */
const MAX_ITEM_BYTES = 256 * 2 ** 20;

/** Doc links name the same few items again and again. */
const MAX_CACHED_SUMMARIES = 20_000;

/** Every error from here, or from the document's methods, names the file and the cause. */
export function openDocument(file: string, limits = TEXT_LIMITS): RustdocDocument {
  let text: Utf8Text | undefined;
  try {
    text = openText(file, limits);
    const outline = readOutline(file, text, limits.chunkBytes);
    const paths = outline.members.get('paths');
    if (paths) text.hold(paths.start, Math.min(paths.length, limits.maxBytesInMemory));
    return new OutlinedDocument(file, text, outline);
  } catch (error) {
    text?.close();
    if (error instanceof DocumentError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    throw new DocumentError(
      file,
      code === 'ENOENT' && message.includes(file) ? 'does not exist' : `cannot be read: ${message}`,
      error,
    );
  }
}

class OutlinedDocument implements RustdocDocument {
  readonly formatVersion: number;
  readonly crateVersion: string | null;
  readonly root: RawId;
  readonly includesPrivate: boolean;
  readonly notes: string[] = [];
  private readonly externalCrates: Record<number, RawExternalCrate | undefined>;
  private readonly cachedSummaries = new Map<RawId, RawSummary>();

  constructor(
    private readonly file: string,
    private readonly text: Utf8Text,
    private readonly outline: Outline,
  ) {
    this.formatVersion = this.checkedFormat();
    const [root, version] = [this.member('root'), this.member('crate_version')];
    const lacking = ['index', 'paths'].find((key) => !outline.members.has(key));
    if (lacking) throw new DocumentError(file, `is not rustdoc JSON: it has no \`${lacking}\``);
    if ((typeof root !== 'number' && typeof root !== 'string') || !this.hasItem(root)) {
      throw new DocumentError(file, 'is not rustdoc JSON: its `root` names no item');
    }
    this.root = root;
    this.includesPrivate = this.member('includes_private') === true;
    this.crateVersion = typeof version === 'string' ? version : null;
    this.externalCrates = { ...(this.member('external_crates') as object) };
  }

  item(id: RawId): RawItem | undefined {
    const extent = this.outline.index.get(id);
    return extent && (this.parse(extent) as RawItem);
  }

  hasItem(id: RawId): boolean {
    return this.outline.index.get(id) !== undefined;
  }

  *impls(onCopy?: (id: RawId, copy: BlanketCopy) => void): Iterable<RawItem> {
    const copies = new CopyReader();
    // `index` is written in the order of a hash table.
    for (const id of this.outline.likelyImpls.sort((a, b) => (a < b ? -1 : a > b ? 1 : 0))) {
      const extent = this.outline.index.get(id) as Extent;
      const json = this.json(extent);
      if (readsAsPlainAutoImpl(json)) continue;
      const copy = copies.read(json);
      const item = copy ? undefined : (this.parse(extent, json) as RawItem | null);
      const impl = typeof item?.inner === 'object' ? item.inner.impl : undefined;
      if (copy ?? impl?.blanket_impl) onCopy?.(id, (copy ?? impl) as BlanketCopy);
      else if (item && impl && !isPlainAutoImpl(impl)) yield item;
    }
  }

  summary(id: RawId): RawSummary | undefined {
    let summary = this.cachedSummaries.get(id);
    const extent = summary ? undefined : this.outline.paths.get(id);
    if (extent) {
      if (this.cachedSummaries.size >= MAX_CACHED_SUMMARIES) this.cachedSummaries.clear();
      this.cachedSummaries.set(id, (summary = this.parse(extent) as RawSummary));
    }
    return summary;
  }

  *summaries(): Iterable<[RawId, RawSummary]> {
    for (const [id, extent] of this.outline.paths.entries()) yield [id, this.parse(extent) as RawSummary];
  }

  externalCrate(crateId: number): RawExternalCrate | undefined {
    return this.externalCrates[crateId];
  }

  close(): void {
    this.text.close();
  }

  private checkedFormat(): number {
    const format = this.member('format_version');
    if (typeof format !== 'number' || !Number.isInteger(format)) {
      throw new DocumentError(this.file, 'is not rustdoc JSON: it has no `format_version` number');
    }
    if (format < OLDEST_FORMAT) {
      const fault = `has rustdoc JSON format ${format}, and the oldest that can be read is ${OLDEST_FORMAT}`;
      throw new DocumentError(this.file, `${fault}: document the crate with Rust 1.83 or later`);
    }
    if (format > NEWEST_FORMAT) {
      this.notes.push(
        `rustdoc JSON format ${format} is newer than the newest known (${NEWEST_FORMAT}): items may be missing`,
      );
    }
    return format;
  }

  private member(key: string): unknown {
    const extent = this.outline.members.get(key);
    return extent && this.parse(extent);
  }

  private json({ start, length }: Extent): string {
    if (length > MAX_ITEM_BYTES) {
      throw new DocumentError(
        this.file,
        `has an item over the limit of ${MAX_ITEM_BYTES / 2 ** 20} MiB, at byte ${start}`,
      );
    }
    const json = this.text.string(start, length);
    if (json.includes('\ufffd') && !isUtf8(this.text.read(start, length))) {
      throw new DocumentError(this.file, `is not valid UTF-8 in the value at byte ${start}: save it as UTF-8`);
    }
    return json;
  }

  private parse(extent: Extent, json = this.json(extent)): unknown {
    const { start } = extent;
    try {
      return JSON.parse(json);
    } catch (error) {
      throw new DocumentError(
        this.file,
        `is not valid JSON in the value at byte ${start}: ${(error as Error).message}`,
        error,
      );
    }
  }
}
