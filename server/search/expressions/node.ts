// An expression, with what the search needs to know to extend it.
import type { ItemId } from '../../index/linked-crate';
import type { Cost } from '../../ranking/cost';
import { Head } from '../../types/heads';
import { NO_TERMS, type Term } from '../../types/term';
import type { Expression } from './expression';

/** What a value may borrow from. A value with no loans is `'static`. */
export const enum Loan {
  /** Something that outlives the inputs' variables. */
  Outside = 1,
  /** An input's variable. */
  Input = 2,
  /** A temporary, or a closure's own parameter. Such a value cannot be a result. */
  Temporary = 4,
}

/** How much of the inputs is left in a value. */
export const enum Content {
  Whole,
  /** One element of a collection. */
  Element,
  /** A number that a getter gave. */
  Number,
  /** A length or a flag. */
  Summary,
}

/** In `Node.used`, the bits from here on are a closure's variables. The lower ones are the query's inputs. */
export const FIRST_VARIABLE = 12;

export interface Node {
  expression: Expression;
  type: Term;
  cost: Cost;
  /** A bit for each input and closure variable that it uses. */
  used: number;
  loans: number;
  /** The loan that borrowing the value itself makes. */
  ownLoan: Loan;
  /** `Restriction` bits. */
  restrictions: number;
  content: Content;
  /** The head of the type that its chain is to end in: the query's result, or a closure's. */
  end: number;
  /** The operand that it extends. */
  parent: Node | undefined;
  /** The declaration of the last function called. */
  item: ItemId | undefined;
  /** One number for each step, the same for steps that are spellings of each other. See `ideas.ts`. */
  idea: readonly number[];
  /** The same, but with a number of its own for each spelling. */
  trail: readonly number[];
  calls: number;
  /** The calls among them that compute something, and do not only convert or bring in an input. */
  operations: number;
  /** By query word, how well the best step matches it. */
  words: readonly number[];
  /** Bounds that it needs and that the query does not give. */
  needs: readonly Term[];
  /** Its last step only put a value in a wrapper such as `Some`. Nothing follows that but another wrapper. */
  isWrapped: boolean;
  /** How much later than its cost says the search gets to it, for steps that led nowhere new. */
  delay: number;
  hasGap: boolean;
  /** If its first step is a method of a library's type, how many inputs that step takes. */
  ownMethodInputs: number;
  /** One of its functions would fit any type at all in the place of one of the query's. */
  isVague: boolean;
  /** One of its functions is hidden, or is of a library that nothing in the query points to. */
  isRemote: boolean;
  /** One of its functions is not std's. */
  usesLibrary: boolean;
  /** How many of its functions have one of the query's words in their own names. */
  wordedCalls: number;
  /** One of those is what brings two inputs together. */
  joinsByWord: boolean;
  /** How often its least usual pair of neighbouring calls is seen in real code. */
  weakestLink: number;
  /** One of its steps gives a value's length or another size. */
  counts: boolean;
  /** It only reads through a guard or a reference that would let it write. */
  wastesAccess: boolean;
}

const NONE: readonly number[] = [];

/** An expression with no operands. */
export function leaf(expression: Expression, type: Term, cost: Cost): Node {
  return {
    expression,
    type,
    cost,
    used: 0,
    loans: 0,
    ownLoan: Loan.Temporary,
    restrictions: 0,
    content: Content.Whole,
    end: Head.Any,
    parent: undefined,
    item: undefined,
    idea: NONE,
    trail: NONE,
    calls: 0,
    operations: 0,
    words: NONE,
    needs: NO_TERMS,
    isWrapped: false,
    delay: 0,
    hasGap: false,
    ownMethodInputs: 0,
    isVague: false,
    isRemote: false,
    usesLibrary: false,
    wordedCalls: 0,
    joinsByWord: false,
    counts: false,
    weakestLink: Infinity,
    wastesAccess: false,
  };
}

/** An expression that has all that its operands have: their costs, inputs, loans and steps. The first is its parent. */
export function combine(expression: Expression, type: Term, operands: readonly Node[]): Node {
  const [first] = operands;
  const node = leaf(expression, type, first.cost.copy());
  node.parent = first;
  node.item = first.item;
  node.end = first.end;
  node.ownMethodInputs = first.ownMethodInputs;
  for (const operand of operands) {
    if (operand !== first) node.cost.include(operand.cost);
    node.used |= operand.used;
    node.loans |= operand.loans;
    node.content = Math.max(node.content, operand.content);
    node.calls += operand.calls;
    node.operations += operand.operations;
    node.isVague ||= operand.isVague;
    node.isRemote ||= operand.isRemote;
    node.usesLibrary ||= operand.usesLibrary;
    node.wordedCalls += operand.wordedCalls;
    node.joinsByWord ||= operand.joinsByWord;
    node.weakestLink = Math.min(node.weakestLink, operand.weakestLink);
    node.counts ||= operand.counts;
    node.wastesAccess ||= operand.wastesAccess;
    node.delay += Math.max(0, operand.delay);
    node.hasGap ||= operand.hasGap;
    node.words = bestOfEach(node.words, operand.words);
    if (operand.trail.length) {
      node.idea = node.idea.length ? [...node.idea, ...operand.idea] : operand.idea;
      node.trail = node.trail.length ? [...node.trail, ...operand.trail] : operand.trail;
    }
    if (operand.needs.length) node.needs = node.needs.concat(operand.needs);
  }
  return node;
}

/** Notes a step that the node has beyond its operands'. */
export function withStep(node: Node, step: number, idea = step): Node {
  node.trail = [...node.trail, step];
  node.idea = [...node.idea, idea];
  return node;
}

export function bestOfEach(a: readonly number[], b: readonly number[]): readonly number[] {
  if (!a.length || !b.length) return a.length ? a : b;
  return a.map((match, at) => Math.max(match, b[at]));
}

export const isVariable = ({ expression }: Node): boolean =>
  expression.kind === 'input' || expression.kind === 'variable';

/** Puts operands in the order typed, after any closure variables and before any constants. */
export function firstUsed({ used }: Node): number {
  if (!used) return Number.MAX_SAFE_INTEGER;
  const variables = used >> FIRST_VARIABLE;
  return variables ? variables & -variables : (used & -used) << FIRST_VARIABLE;
}

export function countBits(bits: number): number {
  let count = 0;
  for (; bits; count++) bits &= bits - 1;
  return count;
}
