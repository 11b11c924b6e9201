// Full doc text is most of a crate's bulk and is wanted one item at a time, so it is deflated in blocks.
// Each has the zlib checksum, since the segment's own covers only the search part.
import { deflateSync, inflateSync } from 'node:zlib';
import type { DocsSink, LinkTarget } from '../model/crate';

export type StoredDocs = [text: string, links: Record<string, LinkTarget> | null];

/** Large enough to deflate well, small enough to inflate in a fraction of a millisecond. */
const BLOCK_CHARACTERS = 1 << 16;

export class DocsWriter implements DocsSink {
  readonly blocks: Uint8Array[] = [];
  readonly starts = [0];
  /** The number of each block's first entry. */
  readonly firsts = [1];
  private waiting: StoredDocs[] = [];
  private characters = 0;
  private count = 0;

  add(text: string, links: StoredDocs[1]): number {
    this.waiting.push([text, links]);
    this.count++;
    if ((this.characters += text.length) >= BLOCK_CHARACTERS) this.flush();
    return this.count;
  }

  flush(): void {
    if (!this.waiting.length) return;
    // A copy, since zlib's result is a small view of a large buffer.
    const block = new Uint8Array(deflateSync(JSON.stringify(this.waiting), { level: 1 }));
    this.blocks.push(block);
    this.starts.push(this.starts[this.starts.length - 1] + block.length);
    this.firsts.push(this.count + 1);
    this.waiting = [];
    this.characters = 0;
  }
}

export function readDocsBlock(block: Uint8Array): StoredDocs[] {
  return JSON.parse(inflateSync(block).toString('utf8')) as StoredDocs[];
}
