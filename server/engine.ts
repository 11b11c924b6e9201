// The one door to searching, for the language server, the command line and tests alike.
import type { CrateEntry } from './index/crate-entry';
import { type Knowledge, link } from './index/knowledge';
import type { ItemId } from './index/linked-crate';
import type { UsageData } from './index/usage-table';
import { Viewpoint } from './index/viewpoint';
import { withImpl } from './present/impl-result';
import { Presenter, resultId } from './present/presenter';
import { kindName } from './present/signature-text';
import type { CompleteParams, Completions, ItemDetails, SearchAnswer, SearchParams, SearchResult } from './protocol';
import { readIntent } from './query/intent';
import { parseQuery } from './query/parse';
import { NameResolver } from './query/resolve-names';
import { Flag, Kind } from './model/crate';
import { answer } from './search/answer';
import { Hit } from './search/hit';
import { completeType } from './search/names/completion';
import { resolveLink } from './search/names/doc-links';
import { Ranker } from './ranking/ranker';
import { SearchCache, type Search } from './search/search';
import { Words } from './search/words/words';

const DEFAULT_LIMIT = 50;
/** Its multiples' fractions spread evenly, however many are taken. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Searches a fixed set of crates. Making one is cheap: they are linked by the first query. */
export class Engine {
  private state: { knowledge: Knowledge; memory: SearchCache; presenter: Presenter } | undefined;

  /** `counts` take the place of the usage counts that ship. */
  constructor(
    private readonly entries: readonly CrateEntry[],
    private readonly counts?: UsageData,
  ) {}

  search(params: SearchParams): SearchAnswer {
    const search = this.begin(params);
    const { hits, searched = search, ...summary } = answer(search);
    const results = hits.map((hit) => {
      const result = this.linked.presenter.present(searched, hit);
      return hit.impl ? withImpl(search.knowledge, result, hit.impl) : result;
    });
    return { query: params.query, ...summary, results };
  }

  complete({ query, offset, context }: CompleteParams): Completions {
    const { index, paths } = this.linked.knowledge;
    const { start, end, items } = completeType(this.begin({ query: '', context }), query, offset);
    return {
      start,
      end,
      items: items.map(({ text, head }) => ({ text, path: paths.of(head).text, kind: kindName(index.kind(head)) })),
    };
  }

  /** Null once the item's crate has been indexed anew. */
  describe(id: string): ItemDetails | null {
    const { knowledge } = this.linked;
    const { index } = knowledge;
    const [stamp, row] = id.split(':');
    const crate = index.crates.find(({ segment }) => segment.stamp === stamp);
    if (!crate || !/^\d+$/.test(row) || !crate.has(crate.base + Number(row))) return null;
    const item = crate.base + Number(row);
    const documented = index.isDocumented(item) ? item : index.declaration(item);
    const home = index.crateOf(documented) ?? crate;
    const [docs, targets] = home.segment.docs(documented - home.base) ?? [index.summary(documented), null];
    const links = Object.entries(targets ?? {}).flatMap(([text, target]): [string, string][] => {
      const linked = resolveLink(knowledge, documented, target);
      return linked ? [[text, resultId(knowledge, linked)]] : [];
    });
    return { item: this.presentItems([item])[0], docs, links: Object.fromEntries(links) };
  }

  /** Items of the crates other than std, drawn evenly from a seeded start, for checking an index against its sources. */
  sample(count: number, seed: number): SearchResult[] {
    const { index } = this.linked.knowledge;
    const { ranker } = this.begin({ query: '' });
    const crates = index.crates.filter(({ isStd }) => !isStd);
    const total = crates.reduce((sum, { segment }) => sum + segment.itemCount, 0);
    const items = new Set<ItemId>();
    for (let draw = 0; items.size < count && total > 0 && draw < 20 * count; draw++) {
      let row = Math.floor(((seed * Math.SQRT2 + draw * GOLDEN_RATIO) % 1) * total);
      let at = 0;
      while (row >= crates[at].segment.itemCount) row -= crates[at++].segment.itemCount;
      const item = crates[at].base + row;
      const isNamed =
        index.name(item) && !(index.flags(item) & (Flag.Positional | Flag.Copy)) && index.kind(item) !== Kind.Primitive;
      if (isNamed && ranker.isListable(item)) items.add(item);
    }
    return this.presentItems([...items]);
  }

  private get linked(): NonNullable<Engine['state']> {
    if (!this.state) {
      const knowledge = link(this.entries, this.counts);
      this.state = { knowledge, memory: new SearchCache(knowledge), presenter: new Presenter(knowledge) };
    }
    return this.state;
  }

  private presentItems(items: ItemId[]): SearchResult[] {
    const search = this.begin({ query: '', rich: true });
    return items.map((item) => this.linked.presenter.present(search, new Hit(item, 'name', search.ranker.newCost())));
  }

  private begin(given: SearchParams): Search {
    const { knowledge, memory } = this.linked;
    memory.trim();
    const parsed = parseQuery(given.query);
    const crate = parsed.crate ?? given.crate?.replaceAll('-', '_');
    const params = crate === given.crate ? given : { ...given, crate };
    const viewpoint = new Viewpoint(knowledge.index, knowledge.paths, params.context);
    const query = params.asWritten ? parsed : readIntent(parsed, knowledge, viewpoint);
    return {
      knowledge,
      memory,
      params,
      limit: Math.max(1, Math.floor(params.limit ?? DEFAULT_LIMIT)),
      query,
      names: new NameResolver(knowledge, viewpoint, query),
      viewpoint,
      ranker: new Ranker(knowledge, memory.priors, viewpoint, params),
      words: new Words(knowledge, query.words),
    };
  }
}
