// Counts the uses in one crate.
import { definitionIn, successType } from './printed-types';
import { type Key, peel, type Step, StepReader } from './steps';
import type { Body, CrateTree, Expression } from './thir';

export interface CrateCounts {
  /**
   * How often each fact holds. A fact is tab-separated: `uses item`, `on item type`, `between item type type`,
   * `follows item previous`, `literal item parameter text`, `constant item parameter item`, `cast type type`,
   * `handled type` or `route type type item`. In `between`, a first type of `*` stands for all.
   */
  facts: Record<string, number>;
  /** For each inherent impl, the types that it may be for, each with the confidence of the best guess. */
  owners: Record<string, Record<string, number>>;
}

/** Larger numbers belong to one program's subject. */
const LARGEST_USUAL_NUMBER = 1024;
/** Further back in a chain, a step has little to do with the type at its end. */
const LONGEST_ROUTE = 5;
const ITERATOR = 'std::iter::traits::iterator::Iterator';

export function countCrate(trees: CrateTree[], ownCrate: string): CrateCounts {
  const counts: CrateCounts = { facts: {}, owners: {} };
  for (const tree of trees) {
    const steps = new StepReader(tree, ownCrate);
    for (const body of tree.bodies.values()) new BodyCounter(tree, body, steps, counts).count();
  }
  return counts;
}

class BodyCounter {
  private readonly variableUses = new Map<string | undefined, number>();

  constructor(
    private readonly tree: CrateTree,
    private readonly body: Body,
    private readonly steps: StepReader,
    private readonly counts: CrateCounts,
  ) {}

  count(): void {
    const callees = new Set<Expression>();
    for (const expression of this.body.expressions) {
      if (expression.kind === 'Call') callees.add(peel(expression.child('fun')));
      if (expression.kind !== 'VarRef') continue;
      this.variableUses.set(expression.variable, (this.variableUses.get(expression.variable) ?? 0) + 1);
    }
    const links: Expression[] = [];
    for (const expression of this.body.expressions) {
      if (expression.kind === 'Scope' || callees.has(expression) || !expression.span) continue;
      const step = this.steps.of(expression);
      if (step) this.countStep(step);
      if (step || expression.kind === 'VarRef' || expression.kind === 'Field') this.countType(expression.type);
      if (isWrittenCast(expression))
        this.add('cast', this.steps.head(expression.child('source').type), this.steps.head(expression.type));
      if (step || isWrittenCast(expression)) links.push(expression);
    }
    const continued = new Set(links.map((link) => this.linkBefore(link)));
    for (const link of links) if (!continued.has(link)) this.countRoute(link);
  }

  /** Counts each step of a chain by the type that it is applied to, and the type that the chain ends in. */
  private countRoute(last: Expression): void {
    const end = this.steps.head(successType(last.type));
    let link: Expression | undefined = last;
    for (let length = 0; link && length < LONGEST_ROUTE && end !== 'unit'; length++, link = this.linkBefore(link)) {
      const step = this.steps.of(link);
      if (!step?.operands.length) continue;
      const from = step.item.split(' ')[1] === ITERATOR ? ITERATOR : this.steps.head(step.from);
      this.add('route', from, end, step.item);
    }
  }

  /** What gives a step or a cast its first operand. */
  private linkBefore(link: Expression): Expression | undefined {
    const operand = isWrittenCast(link) ? link.child('source') : this.steps.of(link)?.operands.at(0);
    return operand && this.sourceOf(operand);
  }

  private countStep({ item, operands, from, to, isGeneric, owner }: Step): void {
    const container = item.split(' ').at(-2) ?? '';
    if (owner) {
      const guesses = (this.counts.owners[container] ??= {});
      guesses[owner.path] = Math.max(guesses[owner.path] ?? 0, owner.confidence);
    }
    this.add('uses', item);
    this.add('on', item, this.steps.head(from));
    if (isGeneric && to) {
      const result = this.steps.head(successType(to));
      this.add('between', item, this.steps.head(from), result);
      this.add('between', item, '*', result);
    }
    operands.forEach((operand, parameter) => {
      const source = this.sourceOf(operand);
      for (const previous of this.producersOf(source)) this.add('follows', item, previous);
      this.add('literal', item, `${parameter}`, usualLiteral(source));
      const step = source.kind === 'ZstLiteral' ? undefined : this.steps.of(source);
      if (step?.operands.length === 0) this.add('constant', item, `${parameter}`, step.item);
    });
  }

  private countType(type: string): void {
    this.add('handled', this.steps.head(type));
    if (successType(type) !== type) this.add('handled', this.steps.head(successType(type)));
  }

  /** Where a value comes from, looking through a variable that is used once. */
  private sourceOf(operand: Expression): Expression {
    const source = peel(operand);
    if (source.kind !== 'VarRef' || source.body !== this.body || this.variableUses.get(source.variable) !== 1)
      return source;
    const initializer = this.body.initializers.get(source.variable ?? '');
    return initializer === undefined ? source : this.sourceOf(this.body.expressions[initializer]);
  }

  /** The item that made a value, and the one before it if that item only unwraps. */
  private producersOf(source: Expression): Key[] {
    if (source.kind === 'Closure') {
      const whole = this.tree.bodies.get(source.field('closure_id'))?.expressions.at(-1);
      const step = whole && this.steps.of(peel(whole));
      return step ? [step.item] : [];
    }
    const step = this.steps.of(source);
    if (!step) return [];
    return unwraps(source, step) ? [step.item, ...this.producersOf(this.sourceOf(step.operands[0]))] : [step.item];
  }

  private add(...parts: (string | undefined)[]): void {
    if (parts.includes(undefined)) return;
    const fact = parts.join('\t');
    this.counts.facts[fact] = (this.counts.facts[fact] ?? 0) + 1;
  }
}

const isWrittenCast = (expression: Expression): boolean => expression.kind === 'Cast' && /\sas\s/.test(expression.code);

function unwraps(expression: Expression, { item, operands }: Step): boolean {
  if (expression.kind === 'Match') return true;
  return operands.length > 0 && / (?:unwrap|expect)$/.test(item) && definitionIn(expression.fields)?.crate === 'core';
}

function usualLiteral(expression: Expression): string | undefined {
  if (expression.kind === 'Adt') return expression.type === 'std::ops::RangeFull' ? '..' : undefined;
  if (expression.kind !== 'Literal') return undefined;
  const { code } = expression;
  if (/^(?:true|false|"")$/.test(code)) return code;
  const digits = /^-?\d[\d_.]*(?=(?:[iuf]\w+)?$)/.exec(code)?.[0];
  const value = Number(digits?.replaceAll('_', ''));
  if (!(Math.abs(value) <= LARGEST_USUAL_NUMBER)) return undefined;
  return expression.type.startsWith('f') && Number.isInteger(value) ? `${value}.0` : `${value}`;
}
