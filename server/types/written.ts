// A signature as rustdoc's search sees it: names with arguments, and variables with bounds.
//
//   fn map<U, F: FnOnce(T) -> U>(self, f: F) -> Option<U>
//   inputs Option<T>, F    outputs Option<U>    bounds of F: FnOnce<T, Output = U>
import { Head } from './heads';
import { boundsOfParam, Form, type Signature, SignatureFlag } from './records';
import { emptyList, headOf, isMutable, NO_TERMS, ParamFlag, positionalCount, Tag, Term } from './term';

export interface AssociatedType {
  name: string;
  bounds: readonly Term[];
  required: boolean;
}

export interface WrittenContext {
  associatedTypes(trait: number): readonly AssociatedType[];
}

/** Where in a signature a type stands: an input's position, or one of these. */
export const enum Slot {
  Output = -1,
  Bounds = -2,
}

export interface WrittenBinding {
  name: string;
  values: readonly Written[];
}

export interface Written {
  /** `Any` for a variable; `Opaque` for an `impl Trait` result, whose generics are its bounds. */
  head: number;
  /** The variable's number, or -1. */
  variable: number;
  generics: readonly Written[];
  bindings: readonly WrittenBinding[];
  /** The bindings' values, then the generics. */
  contents: readonly Written[];
  term: Term;
  slot: number;
}

const NONE: readonly never[] = emptyList();
const MUT = new Term(Tag.Named, Head.Mut, '', NO_TERMS);
/** `Self::Item` and its like are variables too, numbered after any parameter. */
const FIRST_ASSOCIATED = 1000;

export class WrittenSignature {
  readonly inputs: Written[] = [];
  readonly outputs: Written[] = [];
  private readonly bounds: (readonly Written[] | undefined)[] = [];
  private associated: { name: string; bounds?: readonly Written[] }[] | undefined;
  /** For a trait's own member, the trait, which stands for Self. */
  private readonly trait: Term | undefined;

  constructor(
    readonly signature: Signature,
    private readonly context: WrittenContext,
  ) {
    const { flags, form, inputs, output, outer } = signature;
    this.trait = flags & SignatureFlag.InTrait ? outer.predicates[0].args[1] : undefined;
    for (let slot = 0; slot < inputs.length; slot++) this.add(inputs[slot], slot, this.inputs);
    // Of a field or constant, rustdoc keeps the type's name and not its arguments.
    const isShallow = form !== Form.Function && output.tag === Tag.Named;
    this.add(isShallow ? output.withArgs(NO_TERMS) : output, Slot.Output, this.outputs);
  }

  boundsOf(variable: number): readonly Written[] {
    const associated = this.associated?.[variable - FIRST_ASSOCIATED];
    if (associated) {
      const declared =
        this.trait && this.context.associatedTypes(this.trait.head).find(({ name }) => name === associated.name);
      return (associated.bounds ??= this.all(declared?.bounds ?? NO_TERMS, Slot.Bounds));
    }
    return (this.bounds[variable] ??= this.all(boundsOfParam(this.signature, variable), Slot.Bounds));
  }

  private all(terms: readonly Term[], slot: number): readonly Written[] {
    if (!terms.length) return NONE;
    const nodes: Written[] = [];
    for (let at = 0; at < terms.length; at++) this.add(terms[at], slot, nodes);
    return nodes;
  }

  /** Adds nothing for what rustdoc leaves out: const arguments, lifetimes and most projections. */
  private add(term: Term, slot: number, into: Written[]): void {
    const { args } = term;
    switch (term.tag) {
      case Tag.Param:
        if (this.trait && term.head === 0) into.push(this.selfTrait(this.trait, term, slot));
        else if (!this.isConst(term.head)) into.push(variable(term.head, term, slot));
        return;
      case Tag.Projection:
        if (term.head === 1) into.push(this.associatedVariable(term.name, term, slot));
        else for (const arg of args.slice(2)) this.add(arg, slot, into);
        return;
      case Tag.Reference:
      case Tag.Pointer:
        return void into.push(node(term, slot, this.all(isMutable(term) ? [MUT, args[0]] : args, slot)));
      case Tag.FnPointer: {
        const output = { name: 'Output', values: this.all(args.slice(-1), slot) };
        return void into.push(node(term, slot, this.all(args.slice(0, -1), slot), [output]));
      }
      case Tag.Dyn:
        return this.add(args[0], slot, into);
      case Tag.Trait:
        return void into.push(this.bound(term, slot));
      case Tag.Array:
        return void into.push(node(term, slot, this.all([args[0]], slot)));
      case Tag.Named:
      case Tag.Slice:
      case Tag.Tuple:
      case Tag.Opaque:
        return void into.push(node(term, slot, this.all(args, slot)));
      default:
    }
  }

  private bound(trait: Term, slot: number): Written {
    const count = positionalCount(trait);
    if (count === trait.args.length) return node(trait, slot, this.all(trait.args, slot));
    const constraints = trait.args.slice(count);
    const isCall = count === 1 && trait.args[0].tag === Tag.Tuple && constraints[0]?.name === 'Output';
    const bindings = constraints.map(({ name, head, args: [value] }) => ({
      name,
      values: this.all(head === 1 ? value.args : [value], slot),
    }));
    return node(trait, slot, this.all(isCall ? trait.args[0].args : trait.args.slice(0, count), slot), bindings);
  }

  private selfTrait(trait: Term, self: Term, slot: number): Written {
    const bindings = this.context
      .associatedTypes(trait.head)
      .filter(({ required }) => required)
      .map(({ name }) => {
        const projection = new Term(Tag.Projection, 1, name, [self, trait]);
        return { name, values: [this.associatedVariable(name, projection, slot)] };
      });
    const written = node(trait, slot, this.all(trait.args, slot), bindings);
    written.term = self;
    return written;
  }

  private associatedVariable(name: string, term: Term, slot: number): Written {
    const associated = (this.associated ??= []);
    let at = associated.findIndex((each) => each.name === name);
    if (at < 0) at = associated.push({ name }) - 1;
    return variable(FIRST_ASSOCIATED + at, term, slot);
  }

  private isConst(param: number): boolean {
    const { outer, own } = this.signature;
    const declaration = outer.params[param] ?? own.params[param - outer.params.length];
    return !declaration || (declaration.head & ParamFlag.Const) !== 0;
  }
}

function node(
  term: Term,
  slot: number,
  generics: readonly Written[],
  bindings: readonly WrittenBinding[] = NONE,
): Written {
  const contents = bindings.length ? [...bindings.flatMap(({ values }) => values), ...generics] : generics;
  return { head: headOf(term), variable: -1, generics, bindings, contents, term, slot };
}

function variable(number: number, term: Term, slot: number): Written {
  return { head: Head.Any, variable: number, generics: NONE, bindings: NONE, contents: NONE, term, slot };
}
