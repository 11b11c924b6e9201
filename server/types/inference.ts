// Inference variables, with a trail so that a failed attempt is undone in place.
import { binding, Holds, isMutable, NO_TERMS, positionalCount, predicate, Tag, Term, UNKNOWN } from './term';

const VARIABLES: Term[] = [];
/** On the trail: a variable was made, not bound. */
const MADE = -1;

export function variable(slot: number): Term {
  return (VARIABLES[slot] ??= new Term(Tag.Variable, slot, '', NO_TERMS));
}

export class Inference {
  private readonly values: (Term | undefined)[] = [];
  private readonly trail: number[] = [];

  get variableCount(): number {
    return this.values.length;
  }

  fresh(): Term {
    this.trail.push(MADE);
    return variable(this.values.push(undefined) - 1);
  }

  freshList(count: number): Term[] {
    const variables = new Array<Term>(count);
    for (let at = 0; at < count; at++) variables[at] = this.fresh();
    return variables;
  }

  mark(): number {
    return this.trail.length;
  }

  rollBack(mark: number): void {
    const { trail, values } = this;
    while (trail.length > mark) {
      const slot = trail.pop() ?? MADE;
      if (slot === MADE) values.pop();
      else values[slot] = undefined;
    }
  }

  /** Follows a variable to its value, leaving that value's own variables alone. */
  shallow(term: Term): Term {
    for (let value; term.tag === Tag.Variable && (value = this.values[term.head]);) term = value;
    return term;
  }

  resolve(term: Term): Term {
    if (!(term.holds & Holds.Variable)) return term;
    term = this.shallow(term);
    const { args } = term;
    let changed: Term[] | undefined;
    for (let at = 0; at < args.length; at++) {
      const arg = this.resolve(args[at]);
      if (arg !== args[at]) (changed ??= args.slice())[at] = arg;
    }
    return changed ? term.withArgs(changed) : term;
  }

  /** A copy in which the variables from `firstSlot` on are new ones. Their present values are not looked at. */
  freshen(term: Term, firstSlot = 0): Term {
    const renamed: (Term | undefined)[] = [];
    return mapVariables(term, (old) => (old.head < firstSlot ? old : (renamed[old.head - firstSlot] ??= this.fresh())));
  }

  /** Puts `values` in place of parameters, and in place of each projection a variable that a new goal will settle. */
  instantiate(template: Term, values: readonly Term[], goals: Term[]): Term {
    if (!(template.holds & (Holds.Param | Holds.Projection))) return template;
    if (template.tag === Tag.Param) return values[template.head] ?? UNKNOWN;
    const args = template.args.slice();
    for (let at = 0; at < args.length; at++) args[at] = this.instantiate(args[at], values, goals);
    if (template.tag !== Tag.Projection) return template.withArgs(args);
    const value = this.fresh();
    goals.push(predicate(args[0], args[1].withArgs(args[1].args.concat(binding(template.name, value)))));
    return value;
  }

  /** On failure some variables may have been bound: the caller rolls back. */
  unify(a: Term, b: Term): boolean {
    a = this.shallow(a);
    b = this.shallow(b);
    if (a === b) return true;
    // The younger variable is bound to the older, so that the query's own stay unbound longest.
    if (a.tag === Tag.Variable && (b.tag !== Tag.Variable || a.head > b.head)) return this.bind(a, b);
    if (b.tag === Tag.Variable) return this.bind(b, a);
    if (a.tag !== b.tag) return a.tag === Tag.Unknown || b.tag === Tag.Unknown;
    switch (a.tag) {
      case Tag.Reference:
      case Tag.Pointer:
        return isMutable(a) === isMutable(b) && this.unify(a.args[0], b.args[0]);
      case Tag.Named:
        // A type from a crate that is not indexed has no known defaults, so its argument counts may differ.
        return a.head === b.head && this.unifyAll(a.args, b.args, Math.min(a.args.length, b.args.length));
      case Tag.Trait:
        return a.head === b.head && this.unifyArguments(a, b) && this.unifyBindings(a, b);
      case Tag.Dyn:
        return a.args.length === b.args.length && this.unifyBounds(a, b);
      case Tag.Projection:
        return a.name === b.name && this.unifyAll(a.args, b.args, 2);
      default:
        return (
          a.head === b.head &&
          a.name === b.name &&
          a.args.length === b.args.length &&
          this.unifyAll(a.args, b.args, a.args.length)
        );
    }
  }

  /** Two bounds' arguments, without their bindings. */
  unifyArguments(a: Term, b: Term): boolean {
    return this.unifyAll(a.args, b.args, Math.min(positionalCount(a), positionalCount(b)));
  }

  private unifyBounds(a: Term, b: Term): boolean {
    return a.args.every((trait) => this.unify(trait, b.args.find(({ head }) => head === trait.head) ?? b));
  }

  private unifyBindings(a: Term, b: Term): boolean {
    for (let at = positionalCount(a); at < a.args.length; at++) {
      const other = findBinding(b, a.args[at].name);
      if (other && !this.unify(a.args[at].args[0], other)) return false;
    }
    return true;
  }

  private unifyAll(a: readonly Term[], b: readonly Term[], count: number): boolean {
    for (let at = 0; at < count; at++) if (!this.unify(a[at], b[at])) return false;
    return true;
  }

  private bind(unbound: Term, value: Term): boolean {
    if (this.occurs(unbound, value)) return false;
    this.values[unbound.head] = value;
    this.trail.push(unbound.head);
    return true;
  }

  private occurs(unbound: Term, term: Term): boolean {
    if (!(term.holds & Holds.Variable)) return false;
    term = this.shallow(term);
    if (term === unbound) return true;
    for (let at = 0; at < term.args.length; at++) if (this.occurs(unbound, term.args[at])) return true;
    return false;
  }
}

export function findBinding({ args }: Term, name: string): Term | undefined {
  for (let at = 0; at < args.length; at++)
    if (args[at].tag === Tag.Binding && args[at].name === name) return args[at].args[0];
  return undefined;
}

export function mapVariables(term: Term, map: (variable: Term) => Term): Term {
  if (!(term.holds & Holds.Variable)) return term;
  if (term.tag === Tag.Variable) return map(term);
  let changed: Term[] | undefined;
  for (let at = 0; at < term.args.length; at++) {
    const arg = mapVariables(term.args[at], map);
    if (arg !== term.args[at]) (changed ??= term.args.slice())[at] = arg;
  }
  return changed ? term.withArgs(changed) : term;
}

/** Whether a resolved term holds a variable in this slot or a later one. */
export function hasVariableFrom(term: Term, firstSlot: number): boolean {
  if (!(term.holds & Holds.Variable)) return false;
  if (term.tag === Tag.Variable) return term.head >= firstSlot;
  for (let at = 0; at < term.args.length; at++) if (hasVariableFrom(term.args[at], firstSlot)) return true;
  return false;
}

/** Numbers a resolved term's variables from 0 as they occur, so that goals that differ only in those are equal. */
export function canonical(term: Term): Term {
  return term.holds & Holds.Variable ? renumber(term) : term;
}

function renumber(term: Term): Term {
  const seen: Term[] = [];
  return mapVariables(term, (old) => variable(seen.includes(old) ? seen.indexOf(old) : seen.push(old) - 1));
}

/** A quick test that allocates nothing: false only if no instance of the template can unify with the type. */
export function mayUnify(template: Term, type: Term): boolean {
  const { tag } = template;
  if (tag === Tag.Param || tag === Tag.Variable || tag === Tag.Projection || tag === Tag.Unknown) return true;
  if (tag !== type.tag) return type.tag === Tag.Variable || type.tag === Tag.Unknown;
  if (tag === Tag.Named) {
    if (template.head !== type.head) return false;
  } else if (tag === Tag.Reference || tag === Tag.Pointer) {
    if (isMutable(template) !== isMutable(type)) return false;
  } else if (tag === Tag.Tuple) {
    if (template.args.length !== type.args.length) return false;
  } else if (tag !== Tag.Slice && tag !== Tag.Array) {
    return tag !== Tag.Const || template.name === type.name;
  }
  const count = Math.min(template.args.length, type.args.length);
  for (let at = 0; at < count; at++) if (!mayUnify(template.args[at], type.args[at])) return false;
  return true;
}
