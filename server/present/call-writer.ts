// Code for a call, as a Rust programmer would write it: method syntax wherever it reaches the right method,
// an operator for an operator's trait, and type arguments only where the arguments do not give them.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { Flag, Kind } from '../model/crate';
import { type Argument, Delivery, type Fit } from '../search/calls/call-match';
import type { Step } from '../search/hit';
import { unseenParams } from '../search/calls/callable';
import { Borrow, makeOffer } from '../search/calls/offer';
import { splitWords } from '../index/stems';
import { Head } from '../types/heads';
import { Form, SignatureFlag } from '../types/records';
import { bound, innerHead, ParamFlag, substitute, Tag, type Term } from '../types/term';
import { argumentList, code, type Code, gap, tight } from './code';
import { type CodeNames, identifier } from './code-names';
import type { MethodProbe } from './method-probe';
import { operatorFor } from './operators';

const BORROWS = { [Borrow.None]: '', [Borrow.Shared]: '&', [Borrow.Mutable]: '&mut ' };

export class CallWriter {
  constructor(
    private readonly knowledge: Knowledge,
    private readonly probe: MethodProbe,
    private readonly names: CodeNames,
    /** Only a snippet shows their names. */
    private readonly namesGaps: boolean,
  ) {}

  chain(steps: readonly Step[]): Code {
    const { index } = this.knowledge;
    let result: Code | undefined;
    steps.forEach((step, at) => {
      const earlier = result;
      const values = step.fit.arguments.map((argument, parameter) => {
        const input = argument && step.inputs[argument.input];
        return input === -1 && earlier ? earlier : gap({ name: this.gapName(step, parameter), input });
      });
      result = this.call(step.item, step.fit, values, at === steps.length - 1);
      if (step.fit.delivery & Delivery.Awaited) result = code(true, tight(result), '.await');
    });
    const whole = result ?? code(true);
    return steps.some(({ item }) => index.flags(item) & Flag.Unsafe) ? code(false, 'unsafe { ', whole, ' }') : whole;
  }

  private gapName({ item, fit }: Step, parameter: number): string {
    if (!this.namesGaps) return '';
    const { index } = this.knowledge;
    const type = fit.arguments[parameter]?.type ?? fit.callable.inputs[parameter];
    return gapName(index.parameterNames(item)[parameter], index.name(innerHead(type)));
  }

  /** `isLast`: the type of its result is known from outside. */
  private call(member: ItemId, fit: Fit, values: Code[], isLast: boolean): Code {
    const { index, paths } = this.knowledge;
    const item = index.declaration(member);
    const { signature } = fit.callable;
    const name = identifier(index.name(item));
    if (signature.form === Form.Field) {
      const isBorrowed = (fit.delivery & Delivery.Borrowed) !== 0;
      return code(!isBorrowed, isBorrowed ? '&' : '', tight(values[0]), `.${name}`);
    }
    const args = values.map((value, at) => passed(value, fit.arguments[at], fit.callable.inputs[at]));
    const suffix = (from: number): Code =>
      code(true, this.turbofish(fit), signature.form === Form.Value ? '' : argumentList(args.slice(from)));

    const kind = index.kind(item);
    const owner = index.owner(item);
    if (kind === Kind.Function || kind === Kind.Constant || kind === Kind.Static)
      return code(true, this.names.qualified(item), suffix(0));
    if (kind === Kind.Variant)
      return code(true, paths.isInPrelude(item) ? name : `${this.names.item(owner)}::${name}`, suffix(0));

    const trait = signature.flags & SignatureFlag.InTrait ? owner : undefined;
    const operator = trait && !fit.missing ? operatorFor(index, item, paths.of(trait).segments[1]) : undefined;
    if (operator) {
      const [first, second] = values.map((value, at) => ({
        value: explicit(value, fit.arguments[at]),
        place: place(value, fit.arguments[at]),
        isShared: fit.arguments[at]?.view.borrow === Borrow.None,
      }));
      return operator(first, second);
    }
    if (signature.flags & SignatureFlag.Receiver) {
      const receiver = this.receiver(item, values[0], fit.arguments[0]);
      if (receiver && (!trait || this.names.useTrait(trait))) return code(true, tight(receiver), `.${name}`, suffix(1));
      if (trait) return code(true, `${this.names.item(trait)}::${name}`, suffix(0));
    }
    const alias = index.owner(member);
    if (index.kind(alias) === Kind.TypeAlias && (!trait || this.names.useTrait(trait)))
      return code(true, `${this.names.item(alias)}::${name}`, suffix(0));
    return code(true, `${this.qualifier(item, fit, trait, isLast)}::${name}`, suffix(0));
  }

  /** The value itself if method lookup finds its own way from it, else the value borrowed just so, else nothing. */
  private receiver(method: ItemId, value: Code, argument: Argument | undefined): Code | undefined {
    if (!argument) return value;
    const { offer, view } = argument;
    if (!offer.heads || this.probe.reaches(offer, method, view.type)) return value;
    const { solver } = this.knowledge;
    const mark = solver.inference.mark();
    const type = solver.inference.freshen(view.type);
    const isReached = view.type !== offer.type && this.probe.reaches(makeOffer(solver, type), method, type);
    solver.inference.rollBack(mark);
    return isReached ? explicit(value, argument) : undefined;
  }

  /** What stands before `::name`: `Vec`, `NonZero::<u8>`, `<[u8; 4]>` or `<String as Default>`. */
  private qualifier(item: ItemId, fit: Fit, trait: ItemId | undefined, isLast: boolean): string {
    const { index, types } = this.knowledge;
    const { callable, values } = fit;
    const self = trait ? values[0] : substitute(types.expander.expand(callable.signature.self), values);
    const namesakes = self.tag === Tag.Named ? (types.inherentMembers(self.head).get(index.name(item)) ?? []) : [];
    if (trait) {
      const isVague = self.tag === Tag.Variable || self.tag === Tag.Opaque || self.tag === Tag.Closure;
      if (isVague) return this.names.item(trait);
      if (namesakes.length || this.probe.hasRivalInPrelude(item) || !this.names.useTrait(trait)) {
        const args = values.slice(1, callable.signature.outer.params.length);
        return `<${this.names.type(self)} as ${this.names.type(bound(trait, args))}>`;
      }
    }
    if (self.tag === Tag.Rigid) return self.name;
    if (self.tag !== Tag.Named) return `<${this.names.type(self)}>`;
    const outerCount = callable.signature.outer.params.length;
    const isInferred = (at: number): boolean => at >= outerCount || (isLast && showsInResult(callable.output, at));
    const isPlain =
      self.head < Head.FirstDefinition || ((trait || namesakes.length < 2) && unseenParams(callable).every(isInferred));
    return isPlain ? this.names.item(self.head) : this.names.type(self).replace('<', '::<');
  }

  private turbofish({ callable, values }: Fit): string {
    const { outer, own } = callable.signature;
    if (!own.params.length) return '';
    const unseen = unseenParams(callable).filter(
      (at) => at >= outer.params.length && showsInResult(callable.output, at),
    );
    if (!unseen.some((at) => values[at].tag !== Tag.Variable)) return '';
    const args = own.params.flatMap(({ head }, at) => {
      if (head & ParamFlag.Synthetic) return [];
      return unseen.includes(outer.params.length + at) ? this.names.type(values[outer.params.length + at]) : '_';
    });
    return args.every((arg) => arg === '_') ? '' : `::<${args.join(', ')}>`;
  }
}

/** A parameter's own name where it is one and no pattern; for `self`, its type's. */
export function gapName(parameter: string | undefined, typeName: string): string {
  const name = parameter === 'self' ? splitWords(typeName).join('_') : parameter?.replace(/^_+/, '');
  return name && /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : 'value';
}

function showsInResult(type: Term, param: number): boolean {
  if (type.tag === Tag.Param) return type.head === param;
  return type.tag !== Tag.Projection && type.args.some((arg) => showsInResult(arg, param));
}

/** A parameter whose type is spelt out coerces its argument; a generic one must be given exactly. */
function passed(value: Code, argument: Argument | undefined, parameter: Term): Code {
  if (!argument || argument.view.borrow === Borrow.None) return explicit(value, argument);
  const target = parameter.tag === Tag.Reference ? parameter.args[0] : undefined;
  const coerces = target && target.tag !== Tag.Param && target.tag !== Tag.Projection && target.tag !== Tag.Dyn;
  // Coercion stops at the first type that could fit, which for `&Box<T>` may be too soon.
  const isAmbiguous =
    target &&
    argument.offer.places.filter(({ type }) => type.tag === target.tag && type.head === target.head).length > 1;
  if (!coerces || isAmbiguous || (argument.view.place.isUnsized && argument.view.place.isOverloaded))
    return explicit(value, argument);
  const isReference = argument.offer.type.tag === Tag.Reference && argument.view.place.derefs > 0;
  return isReference ? value : code(false, BORROWS[argument.view.borrow], tight(value));
}

function explicit(value: Code, argument: Argument | undefined): Code {
  if (!argument || argument.view.type === argument.offer.type) return value.isTight ? value : tight(value);
  return code(false, BORROWS[argument.view.borrow], dereferenced(value, argument));
}

/** What the argument, a reference, points to. */
function place(value: Code, argument: Argument | undefined): Code {
  if (!argument) return value;
  const target = dereferenced(value, argument);
  return argument.view.borrow === Borrow.None ? code(false, '*', target) : target;
}

function dereferenced(value: Code, { view }: Argument): Code {
  const { derefs, isUnsized } = view.place;
  if (isUnsized) return code(true, tight(value), '[..]');
  return derefs ? code(false, '*'.repeat(derefs), tight(value)) : tight(value);
}
