// How well an item has each word of a query: in its own name and docs, or in the names on its path.
import type { Knowledge } from '../../index/knowledge';
import type { ItemId } from '../../index/linked-crate';
import { NO_ITEM } from '../../index/linked-index';
import { ALL_PLACES, Place, placesIn } from '../../index/word-table';
import { Kind } from '../../model/crate';
import { type Form, Lexicon, type Word } from './lexicon';

const PLACE_STRENGTHS: [Place, number][] = [
  [Place.Name, 1],
  [Place.Alias, 0.9],
  [Place.Opening, 0.7],
  [Place.FirstSentence, 0.55],
  [Place.FirstParagraph, 0.35],
  [Place.Parameter, 0.3],
  [Place.LaterProse, 0.2],
];
const IN_OWNER = 0.8;
const IN_OWNER_SUMMARY = 0.3;
const IN_CRATE = 0.8;
const IN_MODULE = 0.6;
/** A match this strong is in a name: the item's, its owner's or its crate's. */
export const IN_A_NAME = 0.75;

/** By a set of places, the strength of the best. */
export const STRENGTH_OF_PLACES = Float32Array.from(
  { length: ALL_PLACES + 1 },
  (_, places) => PLACE_STRENGTHS.find(([place]) => places & place)?.[1] ?? 0,
);

export class WordMatcher {
  private readonly lexicon: Lexicon;
  private readonly byItem = new Map<ItemId, number[]>();
  private readonly byHolder = new Map<ItemId, number[]>();

  constructor(
    private readonly knowledge: Knowledge,
    readonly words: readonly Word[],
  ) {
    this.lexicon = Lexicon.of(knowledge);
  }

  /** For each word, from 0 (absent) to 1 (in the name). An impl's member also has the words of the trait's. */
  matches(item: ItemId): readonly number[] {
    let matches = this.byItem.get(item);
    if (!matches) this.byItem.set(item, (matches = this.findMatches(item)));
    return matches;
  }

  private findMatches(item: ItemId): number[] {
    const declaration = this.knowledge.index.declaration(item);
    const sources = declaration === item ? [item] : [item, declaration];
    return this.words.map((word, at) =>
      Math.max(...sources.map((source) => Math.max(this.inItem(source, word), this.around(source)[at]))),
    );
  }

  inItem(item: ItemId, { forms }: Word): number {
    const crate = this.knowledge.index.crateOf(item);
    let best = 0;
    if (!crate) return best;
    for (const { entries, strength } of forms)
      best = Math.max(best, strength * STRENGTH_OF_PLACES[placesIn(entries[crate.place], item - crate.base)]);
    return best;
  }

  /** For each word, how well the item's owner, modules and crate have it. */
  around(item: ItemId): number[] {
    const { index, paths } = this.knowledge;
    const owner = index.owner(item);
    const isMember = owner !== NO_ITEM && index.kind(owner) !== Kind.Module;
    const holder = isMember ? owner : item;
    let found = this.byHolder.get(isMember ? owner : -item);
    if (found) return found;
    const [root, ...modules] = paths.of(holder).segments.slice(0, -1);
    const crates = [root ?? '', index.crateOf(holder)?.segment.crateName ?? ''];
    found = this.words.map((word) =>
      Math.max(
        isMember ? IN_OWNER * this.inOwner(owner, word) : 0,
        isMember ? IN_OWNER_SUMMARY * this.inSummary(owner, word) : 0,
        ...crates.map((name) => IN_CRATE * this.inName(name, word)),
        ...modules.map((name) => IN_MODULE * this.inName(name, word)),
      ),
    );
    this.byHolder.set(isMember ? owner : -item, found);
    return found;
  }

  /** How surely the first paragraph of the item's docs has the word. */
  inSummary(item: ItemId, { forms }: Word): number {
    const crate = this.knowledge.index.crateOf(item);
    const isIn = ({ entries }: Form): boolean =>
      !!crate &&
      (placesIn(entries[crate.place], item - crate.base) & (Place.FirstSentence | Place.FirstParagraph)) !== 0;
    return forms.find(isIn)?.strength ?? 0;
  }

  inOwner(owner: ItemId, word: Word): number {
    const { index, types } = this.knowledge;
    if (word.heads.has(owner)) return 1;
    // An extension trait's methods are those of the trait that it extends.
    const isExtension =
      word.heads.size > 0 &&
      types.isTrait(owner) &&
      types.writtenDefinition(owner).body.some(({ head }) => word.heads.has(head));
    return isExtension ? 1 : this.inName(index.name(owner), word);
  }

  inName(name: string, { forms }: Word): number {
    const stems = this.lexicon.stemsOfName(name);
    return forms.find(({ stem }) => stems.includes(stem))?.strength ?? 0;
  }
}
