// Hits as the results of the protocol.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { locationOf } from '../index/viewpoint';
import type { ChainStep, SearchResult, SignatureToken, TextRange } from '../protocol';
import { Flag, Kind } from '../model/crate';
import { isProved } from '../search/calls/call-match';
import { conjuresBorrow, storesBorrow } from '../search/calls/lifetimes';
import type { Hit } from '../search/hit';
import { crateLabel } from '../ranking/ranker';
import type { Search } from '../search/search';
import { usesSlot, type WrittenMatch } from '../search/written/written-match';
import { Head } from '../types/heads';
import type { Signature } from '../types/records';
import { bound, NO_TERMS, Tag } from '../types/term';
import { Slot } from '../types/written';
import { CallWriter } from './call-writer';
import { type Code, codeText } from './code';
import { CodeNames } from './code-names';
import { docsUrl } from './docs-url';
import { MethodProbe } from './method-probe';
import { bindingsOf, reasonOf } from './reason';
import { kindName, type PlacedToken, signatureText, type SignatureText } from './signature-text';
import { usageOf } from './usage';

const MAX_KEPT_TEXTS = 500;
const MAX_SIMILAR = 8;

/** Names an item for as long as its crate's segment is unchanged. */
export function resultId({ index }: Knowledge, item: ItemId): string {
  const crate = index.crateOf(item);
  return crate ? `${crate.segment.stamp}:${item - crate.base}` : '';
}

export class Presenter {
  private readonly probe: MethodProbe;
  private readonly texts = new Map<ItemId, SignatureText>();

  constructor(private readonly knowledge: Knowledge) {
    this.probe = new MethodProbe(knowledge);
  }

  present(search: Search, hit: Hit): SearchResult {
    const { knowledge } = this;
    const { index, paths } = knowledge;
    const { item, steps } = hit;
    const crate = index.crateOf(item);
    const declaration = index.declaration(item);
    const trait = hit.owner === undefined ? index.implementedTrait(item) : index.owner(item);
    const first = steps ? steps[0].item : item;
    const flags = search.memory.priors.flags(first) | search.memory.priors.flags(item);
    const { text, tokens } = this.text(item, hit.written?.form.signature);
    const bindings = bindingsOf(knowledge, hit, search.names.variables);
    const isCallable = this.isCallable(search, hit, flags);
    const names = isCallable || search.params.rich ? new CodeNames(knowledge, search.viewpoint) : undefined;
    const usage = names && this.usage(search, hit, names);
    const hasCall = names !== undefined && usage !== undefined && isCallable && names.isComplete;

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
      call: hasCall ? codeText(usage) : null,
      imports: hasCall ? names.imports : [],
      reason: reasonOf(knowledge, hit, bindings),
      unstable: (flags & Flag.Unstable) !== 0,
      deprecated: (flags & Flag.Deprecated) !== 0,
      unsafe: (flags & Flag.Unsafe) !== 0,
      reachable: hasCall || (search.ranker.isReachable(item) && (first === item || search.ranker.isReachable(first))),
      location: locationOf(index, item) ?? locationOf(index, declaration),
    };
    if (hit.match === 'chain') result.steps = [this.step(first), this.step(item)];
    if (hit.similar?.length)
      result.similar = hit.similar
        .slice(0, MAX_SIMILAR)
        .map((each) => paths.of(each.steps?.[0].item ?? each.item).text);
    if (hit.alias !== undefined) result.alias = hit.alias;
    if (hit.cost.parts)
      result.costs = Object.fromEntries(
        Object.entries(hit.cost.parts).map(([name, cost]) => [name, Math.round(cost * 100) / 100]),
      );
    if (search.params.rich) {
      result.tokens = tokens.map((token) => this.token(token));
      result.insertion = names && usage ? { parts: usage.parts, imports: names.imports } : null;
      result.docsUrl = docsUrl(knowledge, item);
    }
    return result;
  }

  /** Whether its code is promised to compile, given that all it names can be named. */
  private isCallable({ viewpoint, knowledge }: Search, { steps, reading }: Hit, flags: number): boolean {
    const { index, solver } = knowledge;
    if (!steps || !reading || reading.isLoose || flags & Flag.OtherPlatform) return false;
    return steps.every(({ item, fit }) => {
      if (
        !isProved(fit) ||
        storesBorrow(knowledge.types, fit) ||
        conjuresBorrow(knowledge.types, fit) ||
        !viewpoint.canSee(item, index.flags(item)) ||
        item === index.lang.transmute
      )
        return false;
      if (index.kind(item) !== Kind.Field && index.kind(item) !== Kind.Static) return true;
      // A field or static can be copied out of anything, and moved out only of a value that has no destructor.
      const owner = fit.arguments[0]?.view.place;
      const isMovable =
        owner?.derefs === 0 &&
        owner.type.tag === Tag.Named &&
        !knowledge.types.impls(index.lang.drop, owner.type.head).length;
      return isMovable || solver.holds(solver.inference.freshen(fit.output), bound(index.lang.copy));
    });
  }

  private usage({ knowledge, params }: Search, hit: Hit, names: CodeNames): Code {
    if (!hit.steps) return usageOf(knowledge, names, hit);
    knowledge.solver.assume(hit.reading?.assumptions ?? NO_TERMS);
    return new CallWriter(knowledge, this.probe, names, params.rich ?? false).chain(hit.steps);
  }

  private text(item: ItemId, signature?: Signature): SignatureText {
    let text = this.texts.get(item);
    if (!text) {
      if (this.texts.size >= MAX_KEPT_TEXTS) this.texts.clear();
      this.texts.set(item, (text = signatureText(this.knowledge, item, signature)));
    }
    return text;
  }

  private step(item: ItemId): ChainStep {
    const { index, paths } = this.knowledge;
    const trait = index.implementedTrait(item);
    const step: ChainStep = {
      id: resultId(this.knowledge, item),
      path: paths.of(item).text,
      signature: this.text(item).text,
      location: locationOf(index, item),
    };
    if (trait) step.trait = paths.of(trait).text;
    return step;
  }

  private token({ start, end, role, head }: PlacedToken): SignatureToken {
    if (head < 0) return { start, end, role };
    return { start, end, role, query: head === Head.Never ? '!' : this.knowledge.paths.of(head).text };
  }
}

/** As written, the very names that matched; otherwise every type in the parameters that were filled and in the result. */
function highlightsOf({ written, steps }: Hit, tokens: PlacedToken[]): TextRange[] {
  const given = steps?.[steps.length - 1].fit.arguments;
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
