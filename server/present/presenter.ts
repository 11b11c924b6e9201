// Hits as the results of the protocol.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { locationOf } from '../index/viewpoint';
import { Flag, Kind } from '../model/crate';
import type { ChainStep, SearchResult, SignatureToken, Spelling, TextRange } from '../protocol';
import { crateLabel } from '../ranking/ranker';
import { callsOf, itemsOf } from '../search/expressions/expression';
import type { Hit } from '../search/hit';
import type { Search } from '../search/search';
import { usesSlot, type WrittenMatch } from '../search/written/written-match';
import { Head } from '../types/heads';
import type { Signature } from '../types/records';
import { Slot } from '../types/written';
import { CodeNames } from './code-names';
import { docsUrl } from './docs-url';
import { explain } from './explain';
import { expressionSnippet, expressionText, type ExpressionText, toInsertion } from './expression-text';
import { bindingsOf, needsOf, reasonOf } from './reason';
import { kindName, type PlacedToken, signatureText, type SignatureText } from './signature-text';
import { usageOf } from './usage';

const MAX_KEPT_TEXTS = 500;

/** Names an item for as long as its crate's segment is unchanged. */
export function resultId({ index }: Knowledge, item: ItemId): string {
  const crate = index.crateOf(item);
  return crate ? `${crate.segment.stamp}:${item - crate.base}` : '';
}

export class Presenter {
  private readonly texts = new Map<ItemId, SignatureText>();

  constructor(private readonly knowledge: Knowledge) {}

  present(search: Search, hit: Hit): SearchResult {
    const { knowledge } = this;
    const { index, paths } = knowledge;
    const { node } = hit;
    const item = this.shownItem(hit.item);
    const crate = index.crateOf(item);
    const declaration = index.declaration(item);
    const trait = hit.owner === undefined ? index.implementedTrait(item) : index.owner(item);
    const items = node && hit.isCompound ? itemsOf(node.expression) : [hit.item];
    const flags = items.reduce((all, each) => all | search.memory.priors.flags(each), 0);
    const { text, tokens } = this.text(item, hit.written?.form.signature);
    const bindings = bindingsOf(knowledge, hit, search.names.variables);
    const code = node && (hit.isWhole || hit.isCompound) ? expressionText(search, hit, node.expression) : undefined;
    const call = hit.isProved && code?.isNameable ? code : undefined;

    const result: SearchResult = {
      id: resultId(knowledge, item),
      path: hit.owner === undefined ? paths.of(item).text : `${paths.of(hit.owner).text}::${index.name(item)}`,
      trait: trait ? paths.of(trait).text : null,
      name: index.name(item),
      kind: kindName(index.kind(item)),
      crate: crate ? crateLabel(crate) : '',
      scope: crate?.entry.scope ?? 'transitive',
      signature: text,
      highlights: highlightsOf(hit, tokens),
      bindings,
      summary: index.summary(item) || index.summary(declaration),
      match: hit.match,
      call: call?.text ?? null,
      imports: call?.imports ?? [],
      reason: reasonOf(knowledge, hit, bindings),
      unstable: (flags & Flag.Unstable) !== 0,
      deprecated: (flags & Flag.Deprecated) !== 0,
      unsafe: (flags & Flag.Unsafe) !== 0,
      reachable: call !== undefined || items.every((each) => search.ranker.isReachable(each)),
      location: locationOf(index, item) ?? locationOf(index, declaration),
    };
    if (code) result.code = code.text;
    if (code && items.length > 1) result.steps = this.steps(items, code);
    if (code && node?.needs.length) result.needs = needsOf(knowledge.types, node);
    if (hit.confidence !== undefined) result.confidence = Math.round(hit.confidence * 1000) / 1000;
    if (hit.spellings) Object.assign(result, this.spellings(search, hit.spellings, result));
    if (hit.alias !== undefined) result.alias = hit.alias;
    if (hit.isDoubtful) result.doubtful = true;
    if (hit.cost.amounts) Object.assign(result, explain(hit.cost.amounts, hit));
    if (search.params.rich) {
      const names = new CodeNames(knowledge, search.viewpoint);
      result.tokens = tokens.map((token) => this.token(token));
      result.insertion = node
        ? expressionSnippet(search, hit, node.expression)
        : toInsertion(usageOf(knowledge, names, hit), names);
      result.docsUrl = docsUrl(knowledge, item);
    }
    return result;
  }

  /** A constructor is shown as its struct, and a primitive type as its page in std. */
  private shownItem(item: ItemId): ItemId {
    const { index } = this.knowledge;
    if (index.isConstructor(item)) return index.owner(item);
    if (item >= Head.FirstDefinition) return item;
    const name = index.name(item);
    for (const crate of index.crates.filter(({ isStd }) => isStd).toReversed()) {
      const row = crate.findByName(name, name, Kind.Primitive).at(0);
      if (row !== undefined) return crate.base + row;
    }
    return item;
  }

  private spellings(search: Search, hits: Hit[], row: SearchResult): Pick<SearchResult, 'spellings' | 'similar'> {
    const spellings: Spelling[] = [];
    for (const hit of hits) {
      const code = hit.node && hit.isProved ? expressionText(search, hit, hit.node.expression) : undefined;
      if (!hit.node || !code?.isNameable || code.text === row.code || spellings.some(({ call }) => call === code.text))
        continue;
      const insertion = search.params.rich ? expressionSnippet(search, hit, hit.node.expression) : undefined;
      spellings.push({ call: code.text, imports: code.imports, ...(insertion && { insertion }) });
    }
    const paths = hits.map(({ item }) => this.knowledge.paths.of(item).text).filter((path) => path !== row.path);
    return { ...(spellings.length > 0 && { spellings }), ...(paths.length > 0 && { similar: [...new Set(paths)] }) };
  }

  private text(item: ItemId, signature?: Signature): SignatureText {
    let text = this.texts.get(item);
    if (!text) {
      if (this.texts.size >= MAX_KEPT_TEXTS) this.texts.clear();
      this.texts.set(item, (text = signatureText(this.knowledge, item, signature)));
    }
    return text;
  }

  private steps(items: ItemId[], { mentions }: ExpressionText): ChainStep[] {
    const { index, paths } = this.knowledge;
    const unclaimed = [...mentions];
    return items.map((given) => {
      const item = this.shownItem(given);
      const trait = index.implementedTrait(item);
      const step: ChainStep = {
        id: resultId(this.knowledge, item),
        path: paths.of(item).text,
        signature: this.text(item).text,
        location: locationOf(index, item),
      };
      if (trait) step.trait = paths.of(trait).text;
      const at = unclaimed.findIndex((mention) => mention.item === given);
      for (const { start, end } of at < 0 ? [] : unclaimed.splice(at, 1)) step.range = { start, end };
      return step;
    });
  }

  private token({ start, end, role, head }: PlacedToken): SignatureToken {
    if (head < 0) return { start, end, role };
    return { start, end, role, query: head === Head.Never ? '!' : this.knowledge.paths.of(head).text };
  }
}

/** As written, the very names that matched; otherwise every type in the parameters that were filled and in the result. */
function highlightsOf({ written, node, item }: Hit, tokens: PlacedToken[]): TextRange[] {
  const given = node && callsOf(node.expression).findLast((each) => each.item === item)?.call.arguments;
  const highlights: TextRange[] = [];
  if (!written && !given) return highlights;
  for (let at = 0; at < tokens.length; at++) {
    const { start, end, hash, slot, role } = tokens[at];
    if (hash < 0) continue;
    let isMatched: boolean;
    if (!written) isMatched = slot === Slot.Output || (slot >= 0 && given?.[slot] !== undefined);
    else isMatched = role === 'keyword' && slot === 0 ? usesSlot(written, 0) : hasMatched(written, slot, hash);
    if (isMatched) highlights.push({ start, end });
  }
  return highlights;
}

function hasMatched({ matched }: WrittenMatch, slot: number, hash: number): boolean {
  for (let at = 0; at < matched.length; at++)
    if (matched[at].node.slot === slot && matched[at].node.term.hash === hash) return true;
  return false;
}
