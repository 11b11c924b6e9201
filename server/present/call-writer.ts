// Code for one call: method syntax wherever it reaches the right method, an operator for an operator's trait, and type
// arguments only where neither the arguments nor the code around it give them.
import type { Knowledge } from '../index/knowledge';
import type { ItemId } from '../index/linked-crate';
import { Flag, Kind } from '../model/crate';
import { type CallMatch, Delivery, isWrapper } from '../search/calls/call-match';
import { paramsIn, unseenParams } from '../search/calls/callable';
import { type CallExpression, type ClosureExpression, ReceiverForm } from '../search/expressions/expression';
import { Head } from '../types/heads';
import { findBinding } from '../types/inference';
import { boundsOfParam, Form, SignatureFlag } from '../types/records';
import { bound, contains, equal, ParamFlag, substitute, Tag, type Term, UNKNOWN } from '../types/term';
import { exact, passed } from './arguments';
import { borrowed, type Code, list, type Mention, postfix, tight } from './code';
import { type CodeNames, identifier } from './code-names';
import type { ExpressionWriter } from './expression-writer';
import { writeOperator } from './operator-writer';

/** How much of an expression's type rustc learns from the code around it. */
export const enum Inference {
  None,
  /** The user's code may well give the type, but nobody has said so. */
  Likely,
  /** Its type arguments, but not its outermost type: it is the receiver of a call whose result is known. */
  Arguments,
  Whole,
}

export class CallWriter {
  private readonly knowledge: Knowledge;
  private readonly names: CodeNames;

  constructor(private readonly writer: ExpressionWriter) {
    this.knowledge = writer.options.knowledge;
    this.names = writer.options.names;
  }

  write(expression: CallExpression, given: Inference): Code {
    const { index } = this.knowledge;
    const { item, call, args } = expression;
    const inference = call.delivery & Delivery.Reborrowed ? Inference.None : given;
    const parameterNames = this.writer.options.isSnippet ? index.parameterNames(item) : [];
    const values = args.map((arg, at) =>
      this.writer.write(arg, this.inferenceOf(expression, at, inference), parameterNames[at]),
    );
    const written = this.call(expression, values, inference);
    return index.flags(item) & Flag.Unsafe ? postfix('unsafe { ', written, ' }') : written;
  }

  /** `String::from` for `|x| String::from(x)`, if the closure only passes its parameters on. */
  asFunction({ patterns, body, isHigherRanked }: ClosureExpression, inference: Inference): Code | undefined {
    if (body.kind !== 'call' || body.args.length !== patterns.length) return undefined;
    const { index } = this.knowledge;
    const { item, call } = body;
    const { signature, inputs } = call.callable;
    const passesOn = body.args.every((arg, at) => {
      const argument = call.arguments[at];
      return (
        arg.kind === 'variable' && arg.index === patterns[at] && argument?.adjustment.type === argument?.value.type
      );
    });
    const isPlain = signature.form !== Form.Field && !call.delivery && !(index.flags(item) & Flag.Unsafe);
    if (!passesOn || !isPlain || this.writer.options.operators.has(index.declaration(item))) return undefined;
    if (inputs.some((input) => (isHigherRanked && input.tag !== Tag.Reference) || input.args[0]?.tag === Tag.Dyn))
      return undefined;
    // `<[u8]>::len` and `<&str>::to_owned` read worse than the closure.
    const self = this.selfOf(call);
    const isFree = index.kind(item) === Kind.Function;
    if (!isFree && (self.tag !== Tag.Named || (this.needsTraitPath(body) && signature.flags & SignatureFlag.InTrait)))
      return undefined;
    return postfix(this.path(body, inference), this.turbofish(call, inference));
  }

  private call(expression: CallExpression, values: Code[], inference: Inference): Code {
    const { index } = this.knowledge;
    const { item, call, syntax } = expression;
    const { signature, inputs } = call.callable;
    const declaration = index.declaration(item);
    const name = this.mention(item);
    if (signature.form === Form.Field) {
      const field = postfix(tight(values[0].pointee ?? values[0]), '.', name);
      return call.delivery & Delivery.Borrowed ? borrowed('&', field) : field;
    }
    const operator = call.missing ? undefined : this.writer.options.operators.get(declaration);
    if (operator) return writeOperator(this.knowledge, operator, expression, values);

    const args = values.map((value, at) => passed(value, call.arguments[at], inputs[at]));
    const rest = (from: number): Code =>
      postfix(this.turbofish(call, inference), signature.form === Form.Value ? '' : list('(', args.slice(from), ')'));
    const trait = signature.flags & SignatureFlag.InTrait ? index.owner(declaration) : undefined;
    if (signature.flags & SignatureFlag.Receiver) {
      const form = syntax?.receiver ?? ReceiverForm.Plain;
      if (form !== ReceiverForm.Path && (!trait || this.names.useTrait(trait))) {
        let receiver = form === ReceiverForm.Adjusted ? exact(values[0], call.arguments[0]) : values[0];
        if (form === ReceiverForm.Place) receiver = receiver.pointee ?? receiver;
        return postfix(tight(receiver), '.', name, rest(1));
      }
      if (trait) return postfix(`${this.names.item(trait)}::`, name, rest(0));
    }
    const reversed = this.reversedConversion(expression, inference);
    if (reversed) return postfix(tight(args[0]), '.', { text: reversed, item }, '()');
    return postfix(this.path(expression, inference), rest(0));
  }

  /** `a0.try_into()` for `<[u8; 4]>::try_from(a0)`, where the type has no plain name and the code around it gives it. */
  private reversedConversion({ item, call }: CallExpression, inference: Inference): string | undefined {
    const { index } = this.knowledge;
    const trait = index.owner(index.declaration(item));
    const argument = call.arguments[0];
    if (!argument || argument.adjustment.type !== argument.value.type || call.typeArguments[0]?.tag === Tag.Named)
      return undefined;
    if (trait === index.lang.from && inference === Inference.Whole) return 'into';
    return trait === index.lang.tryFrom && inference >= Inference.Arguments ? 'try_into' : undefined;
  }

  private mention(item: ItemId): Mention {
    return { text: identifier(this.knowledge.index.name(item)), item };
  }

  /** The function's path, without its own type arguments. */
  private path(expression: CallExpression, inference: Inference): Code {
    const { index, paths } = this.knowledge;
    const { item, call } = expression;
    const declaration = index.declaration(item);
    const kind = index.kind(declaration);
    const whole = (text: string): Code => postfix({ text, item });
    if (kind === Kind.Function || kind === Kind.Constant || kind === Kind.Static)
      return whole(this.names.qualified(item));
    if (kind === Kind.Struct) return whole(this.names.item(declaration));
    if (kind === Kind.Variant && paths.isInPrelude(item)) return postfix(this.mention(item));
    const trait = call.callable.signature.flags & SignatureFlag.InTrait ? index.owner(declaration) : undefined;
    const owner = expression.alias ?? index.owner(item);
    const isPlain =
      kind === Kind.Variant || (index.kind(owner) === Kind.TypeAlias && (!trait || this.names.useTrait(trait)));
    return postfix(
      isPlain ? this.names.item(owner) : this.qualifier(expression, trait, inference),
      '::',
      this.mention(item),
    );
  }

  private selfOf({ callable, typeArguments }: CallMatch): Term {
    if (callable.signature.flags & SignatureFlag.InTrait) return typeArguments[0];
    return substitute(this.knowledge.types.expander.expand(callable.signature.self), typeArguments);
  }

  /** Whether `Type::name` could mean another function than the trait's. */
  private needsTraitPath({ item, call, syntax }: CallExpression): boolean {
    const { index, types } = this.knowledge;
    const self = this.selfOf(call);
    return (
      (self.tag === Tag.Named && types.inherentMembers(self.head).has(index.name(item))) || !!syntax?.hasRivalInPrelude
    );
  }

  /** What stands before `::name`: `Vec`, `NonZero::<u8>`, `<[u8; 4]>` or `<String as Default>`. */
  private qualifier(expression: CallExpression, trait: ItemId | undefined, inference: Inference): string {
    const { index, types } = this.knowledge;
    const { item, call } = expression;
    const { callable, typeArguments } = call;
    const self = this.selfOf(call);
    const outerCount = callable.signature.outer.params.length;
    if (trait) {
      if (self.tag === Tag.Variable || self.tag === Tag.Opaque || self.tag === Tag.Closure)
        return this.names.item(trait);
      if (this.needsTraitPath(expression) || !this.names.useTrait(trait))
        return `<${this.names.type(self)} as ${this.names.type(bound(trait, typeArguments.slice(1, outerCount)))}>`;
    }
    if (self.tag === Tag.Rigid) return self.name;
    if (self.tag !== Tag.Named) return `<${this.names.type(self)}>`;
    const namesakes = types.inherentMembers(self.head).get(index.name(item))?.length ?? 0;
    const isInferred = (param: number): boolean =>
      param >= outerCount || (inference !== Inference.None && showsInResult(callable.output, param));
    const isPlain =
      self.head < Head.FirstDefinition || ((trait || namesakes < 2) && unseenParams(callable).every(isInferred));
    // Only a result has its projections worked out, as the query's types have.
    const returnsSelf = equal(callable.output, types.expander.expand(callable.signature.self));
    const written = this.aliasFor(returnsSelf ? call.output : self) ?? self;
    return isPlain ? this.names.item(written.head) : this.names.type(written).replace('<', '::<');
  }

  /** `Vector3<f32>` for the `Matrix` that it stands for, if the query writes that. */
  private aliasFor(type: Term): Term | undefined {
    if (type.head < Head.FirstDefinition || this.knowledge.paths.isInPrelude(type.head)) return undefined;
    return this.writer.options.aliases.find((alias) => equal(alias.type, type))?.written;
  }

  /** `collect()` needs none where its type is known. `parse::<i32>()` keeps its own, which says what the call does. */
  private turbofish(call: CallMatch, inference: Inference): string {
    const { callable, typeArguments } = call;
    const { outer, own } = callable.signature;
    if (!own.params.length || (inference === Inference.Whole && callable.output.tag === Tag.Param)) return '';
    const unseen = unseenParams(callable).filter(
      (param) => param >= outer.params.length && showsInResult(callable.output, param),
    );
    if (!unseen.some((param) => typeArguments[param].tag !== Tag.Variable)) return '';
    // A parser's error type says nothing of what the call does.
    const isInError = (param: number): boolean =>
      isWrapper(this.knowledge.types, callable.output) && !showsInResult(callable.output.args[0], param);
    if (inference === Inference.Whole && unseen.every(isInError)) return '';
    const args = own.params.flatMap(({ head }, at) => {
      const param = outer.params.length + at;
      if (head & ParamFlag.Synthetic) return [];
      return unseen.includes(param)
        ? this.names.type(this.aliasFor(typeArguments[param]) ?? this.withoutElements(call, param))
        : '_';
    });
    return args.every((arg) => arg === '_') ? '' : `::<${args.join(', ')}>`;
  }

  /** `Vec<_>` for `Vec<String>`, where the iterator gives the elements. */
  private withoutElements({ callable, typeArguments }: CallMatch, param: number): Term {
    const { lang } = this.knowledge.types;
    const type = typeArguments[param];
    if (!boundsOfParam(callable.signature, param).some(({ head }) => head === lang.fromIterator)) return type;
    const blank = (collection: Term): Term => {
      if (isWrapper(this.knowledge.types, collection))
        return collection.withArgs(collection.args.map((arg, at) => (at ? UNKNOWN : blank(arg))));
      const { params } = this.knowledge.types.writtenDefinition(collection.head).generics;
      // `Box<_>` and `Cow<_>` can be collected into in several ways.
      const isElement = (arg: Term, at: number): boolean =>
        !params[at]?.args.length && !(params[at]?.head & ParamFlag.MaybeSized) && arg.tag !== Tag.Const;
      return collection.tag === Tag.Named
        ? collection.withArgs(collection.args.map((arg, at) => (isElement(arg, at) ? UNKNOWN : arg)))
        : collection;
    };
    return blank(type);
  }

  /** An argument's type is known if its parameter's is: it is spelt out, or made of what the known result shows. */
  private inferenceOf({ call, args, syntax }: CallExpression, at: number, ofCall: Inference): Inference {
    const { callable } = call;
    const argument = call.arguments[at];
    if (!argument || argument.adjustment.type !== argument.value.type) return Inference.None;
    let declared = callable.inputs[at];
    if (args[at].kind === 'closure') {
      const result = boundsOfParam(callable.signature, declared.head)
        .map((each) => findBinding(each, 'Output'))
        .find(Boolean);
      if (!result) return Inference.None;
      declared = result;
    }
    const isOfTrait = (callable.signature.flags & SignatureFlag.InTrait) !== 0;
    const isReceiver =
      at === 0 && (callable.signature.flags & SignatureFlag.Receiver) !== 0 && syntax?.receiver !== ReceiverForm.Path;
    if (
      contains(declared, ({ tag }) => tag === Tag.Projection) ||
      (isOfTrait && isReceiver) ||
      callable.signature.form === Form.Field
    )
      return Inference.None;
    const params = paramsIn(declared);
    if (!params.every((param) => showsInResult(callable.output, param))) {
      // `ok()` drops the error's type, but the call before it gives that.
      const keepsValue =
        isReceiver &&
        isWrapper(this.knowledge.types, declared) &&
        showsInResult(callable.output, declared.args[0].head);
      if (!keepsValue) return Inference.None;
    }
    const inference = params.length ? ofCall : Inference.Whole;
    if (isReceiver)
      return isWrapper(this.knowledge.types, declared) ? Math.min(inference, Inference.Arguments) : Inference.None;
    return inference === Inference.Arguments && params.length ? Inference.Whole : inference;
  }
}

function showsInResult(type: Term, param: number): boolean {
  if (type.tag === Tag.Param) return type.head === param;
  return type.tag !== Tag.Projection && type.args.some((arg) => showsInResult(arg, param));
}
