// Matching as written. Parameters and bounds match in any order and may be left over; arguments in `<>`
// match in order; a reference, a tuple or a wrapper such as `Option` may be opened to match what is
// inside it, and a variable to match its bounds.
//
// Each step takes the rest of the match as a continuation, so orderings, openings and the pairing of
// variables all backtrack together.
import type { Pattern, QueryPattern } from '../../query/resolve-pattern';
import { Head } from '../../types/heads';
import { emptyList, Tag, type Term } from '../../types/term';
import type { Written, WrittenSignature } from '../../types/written';
import type { Budget } from '../budget';

export interface WrittenMatch {
  form: WrittenSignature;
  /** Each part of the signature that a part of the query matched. */
  matched: { node: Written; pattern: Pattern }[];
  /** The wrappers and variables that were opened. */
  opened: Written[];
}

/** Whether some part of the query went to this input, or to the result. */
export function usesSlot({ matched, opened }: WrittenMatch, slot: number): boolean {
  for (let at = 0; at < matched.length; at++) if (matched[at].node.slot === slot) return true;
  for (let at = 0; at < opened.length; at++) if (opened[at].slot === slot) return true;
  return false;
}

type Then = () => boolean;

const NONE: readonly Written[] = emptyList();

/** rustdoc's limit on wrappers within wrappers. */
const MAX_OPENINGS = 5;
/** No signature may use up a whole query's budget. */
const MAX_STEPS_PER_SIGNATURE = 4000;

export class WrittenMatcher {
  private form!: WrittenSignature;
  private matched: WrittenMatch['matched'] = [];
  private opened: Written[] = [];
  /** By query variable, the signature's variable that it stands for. */
  private pairs: number[] = [];
  private steps = 0;

  constructor(
    private readonly query: QueryPattern,
    private readonly isWrapper: (head: number) => boolean,
    private readonly budget: Budget,
  ) {}

  match(form: WrittenSignature): WrittenMatch | undefined {
    this.form = form;
    this.steps = 0;
    const found = this.unordered(form.outputs, this.query.outputs, 0, this.matchInputs);
    this.budget.spend(this.steps + 1);
    // A failed match has undone all that it did.
    if (!found) return undefined;
    const { matched, opened } = this;
    this.matched = [];
    this.opened = [];
    this.pairs = [];
    return { form, matched, opened };
  }

  private readonly matchInputs = (): boolean =>
    this.unordered(this.form.inputs, this.query.inputs, 0, this.matchBounds);
  private readonly matchBounds = (): boolean => this.bounded(0);

  private bounded(variable: number): boolean {
    const { bounds } = this.query;
    if (variable >= bounds.length) return true;
    const paired = this.pairs[variable] ?? -1;
    if (paired < 0 || !bounds[variable]) return this.bounded(variable + 1);
    return this.unordered(this.form.boundsOf(paired), bounds[variable], 0, () => this.bounded(variable + 1));
  }

  private unordered(nodes: readonly Written[], patterns: readonly Pattern[], at: number, then: Then): boolean {
    if (at === patterns.length) return then();
    if (at + 1 === patterns.length) return this.among(nodes, NONE, patterns[at], 0, undefined, then);
    return this.among(nodes, NONE, patterns[at], 0, (left) => this.unordered(left, patterns, at + 1, then), then);
  }

  /** Matches the pattern to one of the nodes or to something inside one. Then `next` has all that is left, if more patterns follow. */
  private among(
    nodes: readonly Written[],
    others: readonly Written[],
    pattern: Pattern,
    depth: number,
    next: ((left: readonly Written[]) => boolean) | undefined,
    then: Then,
  ): boolean {
    for (let at = 0; at < nodes.length; at++) {
      if (!this.mayMatch(nodes[at], pattern)) continue;
      if (this.one(nodes[at], pattern, next ? () => next(without(nodes, at, others)) : then)) return true;
    }
    for (let at = 0; at < nodes.length; at++) {
      const inside = this.open(nodes[at], pattern, depth);
      if (!inside) continue;
      this.opened.push(nodes[at]);
      if (this.among(inside, next ? without(nodes, at, others) : NONE, pattern, depth + 1, next, then)) return true;
      this.opened.pop();
    }
    return false;
  }

  private ordered(nodes: readonly Written[], patterns: readonly Pattern[], at: number, then: Then): boolean {
    if (at === patterns.length) return then();
    if (at >= nodes.length) return false;
    if (at + 1 === patterns.length) return this.inPlace(nodes[at], patterns[at], 0, then);
    return this.inPlace(nodes[at], patterns[at], 0, () => this.ordered(nodes, patterns, at + 1, then));
  }

  private inPlace(node: Written, pattern: Pattern, depth: number, then: Then): boolean {
    if (this.mayMatch(node, pattern) && this.one(node, pattern, then)) return true;
    const inside = this.open(node, pattern, depth);
    if (!inside) return false;
    this.opened.push(node);
    const isBounds = node.variable >= 0;
    if (
      isBounds
        ? this.among(inside, NONE, pattern, depth + 1, undefined, then)
        : this.inPlace(inside[0], pattern, depth + 1, then)
    )
      return true;
    this.opened.pop();
    return false;
  }

  /** What is inside a node, if it may be opened and the pattern could be in there. */
  private open(node: Written, pattern: Pattern, depth: number): readonly Written[] | undefined {
    if (depth + 1 >= MAX_OPENINGS || ++this.steps > MAX_STEPS_PER_SIGNATURE) return undefined;
    const { head, variable, contents } = node;
    if (variable < 0 && !(contents.length && this.canOpen(head))) return undefined;
    const inside = variable < 0 ? contents : this.form.boundsOf(variable);
    for (let at = 0; at < inside.length; at++)
      if (this.mayMatch(inside[at], pattern) || this.open(inside[at], pattern, depth + 1)) return inside;
    return undefined;
  }

  private canOpen(head: number): boolean {
    if (head >= Head.FirstDefinition || head === Head.Slice || head === Head.Array) return this.isWrapper(head);
    return head === Head.Reference || head === Head.Tuple || head === Head.Opaque || head === Head.Pointer;
  }

  private mayMatch(node: Written, { heads, variable, length }: Pattern): boolean {
    if (heads) return heads.has(node.head) && (length === undefined || mayHaveLength(node.term, length));
    return variable < 0 ? node.head !== Head.Mut : node.variable >= 0;
  }

  private one(node: Written, pattern: Pattern, then: Then): boolean {
    if (++this.steps > MAX_STEPS_PER_SIGNATURE) return false;
    this.matched.push({ node, pattern });
    if (pattern.variable >= 0 ? this.pair(pattern.variable, node.variable, then) : this.arguments(node, pattern, then))
      return true;
    this.matched.pop();
    return false;
  }

  private pair(variable: number, other: number, then: Then): boolean {
    const { pairs } = this;
    if ((pairs[variable] ?? -1) >= 0) return pairs[variable] === other && then();
    if (pairs.includes(other)) return false;
    pairs[variable] = other;
    if (then()) return true;
    pairs[variable] = -1;
    return false;
  }

  /** Bindings that the query does not name count as the first arguments: `Iterator<u32>` for `Iterator<Item = u32>`. */
  private arguments(node: Written, pattern: Pattern, then: Then): boolean {
    const { generics, bindings } = pattern;
    return bindings.length ? this.withBindings(node, pattern, then) : this.ordered(node.contents, generics, 0, then);
  }

  private withBindings(node: Written, { generics, bindings }: Pattern, then: Then): boolean {
    const isNamed = ({ name }: { name: string }): boolean => bindings.some((each) => each.name === name.toLowerCase());
    const rest = [...node.bindings.filter((each) => !isNamed(each)).flatMap(({ values }) => values), ...node.generics];
    const from = (at: number): boolean => {
      if (at === bindings.length) return this.ordered(rest, generics, 0, then);
      const binding = node.bindings.find(({ name }) => name.toLowerCase() === bindings[at].name);
      return binding !== undefined && this.unordered(binding.values, bindings[at].values, 0, () => from(at + 1));
    };
    return from(0);
  }
}

function mayHaveLength({ args: [, own] }: Term, length: string): boolean {
  return own?.tag !== Tag.Const || !/^\d+$/.test(own.name) || own.name === length;
}

function without(nodes: readonly Written[], skipped: number, others: readonly Written[]): readonly Written[] {
  const left = others.slice();
  for (let at = 0; at < nodes.length; at++) if (at !== skipped) left.push(nodes[at]);
  return left;
}
