// Most impls in the JSON are rustdoc's own additions: for each type, a copy of every blanket impl and an impl of every
// auto trait. These tell them by their text, as rustdoc writes it. Any other spelling has to be parsed whole.
import type { RawId, RawImpl, RawType } from './format';

export type BlanketCopy = Pick<RawImpl, 'for' | 'items'>;

const COPY_ENDING =
  /"for":(\{[^]*),"items":\[([^\]]*)\](?=,"is_negative":false,"is_synthetic":false,"blanket_impl":\{)/y;
const AUTO_ENDING = '"is_negative":false,"is_synthetic":true,"blanket_impl":null}}}';

/** The solver takes a type to have an auto trait unless an impl denies it or sets conditions. */
export function isPlainAutoImpl({ is_synthetic: synthetic, is_negative: negative, generics }: RawImpl): boolean {
  return synthetic && !negative && generics.where_predicates.length === 0;
}

export function readsAsPlainAutoImpl(json: string): boolean {
  return json.endsWith(AUTO_ENDING) && json.includes('"where_predicates":[]');
}

export class CopyReader {
  /** One type's copies come together, and all the copies of one impl have the same members. */
  private last: { text: string; type: RawType } | undefined;
  private readonly members = new Map<string, RawId[]>();

  read(json: string): BlanketCopy | undefined {
    if (json.endsWith('"blanket_impl":null}}}')) return undefined;
    COPY_ENDING.lastIndex = json.lastIndexOf('"for":{');
    const match = COPY_ENDING.exec(json);
    if (!match) return undefined;
    const { 1: text, 2: ids } = match;
    try {
      if (this.last?.text !== text) this.last = { text, type: JSON.parse(text) as RawType };
      let items = this.members.get(ids);
      if (!items) this.members.set(ids, (items = JSON.parse(`[${ids}]`) as RawId[]));
      return { for: this.last.type, items };
    } catch {
      return undefined;
    }
  }
}
