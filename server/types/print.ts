// Terms as Rust.
import type { SignatureToken } from '../protocol';
import { Head } from './heads';
import { ClosureKind, Indirection, isMutable, isUnit, positionalCount, Tag, type Term } from './term';

export interface PrintStyle {
  /** How to write a type's or trait's name. */
  name(head: number): string;
  /** How many of a type's arguments to write, where the rest are defaults. */
  shownArguments?(term: Term, count: number): number;
  /** Other text for a whole term, as `_` for one that code cannot name. */
  replace?(term: Term): string | undefined;
  /** Told of each stretch that names a term, once it is written. */
  onToken?(role: SignatureToken['role'], start: number, end: number, term?: Term): void;
}

const CLOSURE_TRAITS = { [ClosureKind.Fn]: 'Fn', [ClosureKind.FnMut]: 'FnMut', [ClosureKind.FnOnce]: 'FnOnce' };

export function printType(type: Term, style: PrintStyle): string {
  const printer = new Printer(style);
  printer.type(type);
  return printer.text;
}

export class Printer {
  text = '';

  constructor(private readonly style: PrintStyle) {}

  token(text: string, role: SignatureToken['role'], term?: Term): void {
    const start = this.text.length;
    this.text += text;
    this.style.onToken?.(role, start, this.text.length, term);
  }

  keyword(word: string): void {
    this.token(word, 'keyword');
    this.text += ' ';
  }

  list(terms: readonly Term[], separator = ', '): void {
    for (let at = 0; at < terms.length; at++) {
      if (at) this.text += separator;
      this.type(terms[at]);
    }
  }

  /** Prints bounds, bindings and predicates too. */
  type(term: Term): void {
    const replacement = this.style.replace?.(term);
    if (replacement !== undefined) return void (this.text += replacement);
    const { args } = term;
    switch (term.tag) {
      case Tag.Named:
        if (term.head === Head.Never) return this.token('!', 'primitive', term);
        this.token(this.style.name(term.head), term.head < Head.FirstDefinition ? 'primitive' : 'type', term);
        return args.length ? this.arguments(args.slice(0, this.style.shownArguments?.(term, args.length))) : undefined;
      case Tag.Reference:
        this.text += term.head & Indirection.Static ? "&'static " : '&';
        if (isMutable(term)) this.keyword('mut');
        return this.operand(args[0]);
      case Tag.Pointer:
        this.text += '*';
        this.keyword(isMutable(term) ? 'mut' : 'const');
        return this.operand(args[0]);
      case Tag.Slice:
      case Tag.Array:
        return this.enclosed('[', args, ']', '; ');
      case Tag.Tuple:
        return this.enclosed('(', args, args.length === 1 ? ',)' : ')');
      case Tag.FnPointer:
        if (term.head) this.keyword('unsafe');
        this.token('fn', 'keyword', term);
        return this.call(args.slice(0, -1), args[args.length - 1]);
      case Tag.Closure:
        this.keyword('impl');
        this.token(CLOSURE_TRAITS[term.head as ClosureKind], 'trait');
        return this.call(args.slice(0, -1), args[args.length - 1]);
      case Tag.Param:
      case Tag.Rigid:
      case Tag.Const:
        return this.token(term.name || '_', 'generic', term);
      case Tag.Projection:
        return this.projection(term);
      case Tag.Dyn:
      case Tag.Opaque:
        this.keyword(term.tag === Tag.Dyn ? 'dyn' : 'impl');
        return args.length ? this.list(args, ' + ') : this.token('Sized', 'trait');
      case Tag.Trait:
        return this.bound(term);
      case Tag.Static:
        return void (this.text += "'static");
      case Tag.Binding:
        this.text += term.name;
        this.arguments(args.slice(1));
        this.text += term.head ? ': ' : ' = ';
        return term.head ? this.list(args[0].args, ' + ') : this.type(args[0]);
      case Tag.Predicate:
        return this.list(args, ': ');
      default:
        this.text += '_';
    }
  }

  result(output: Term): void {
    if (isUnit(output)) return;
    this.text += ' -> ';
    this.type(output);
  }

  private bound(trait: Term): void {
    const { args } = trait;
    const count = positionalCount(trait);
    this.token(this.style.name(trait.head), 'trait', trait);
    if (count === 1 && args.length === 2 && args[0].tag === Tag.Tuple && args[1].name === 'Output') {
      return this.call(args[0].args, args[1].args[0]);
    }
    this.arguments(args);
  }

  private projection(term: Term): void {
    const [self, trait, ...own] = term.args;
    if (term.head === 1) {
      this.token('Self', 'generic');
    } else if (self.tag === Tag.Param || self.tag === Tag.Rigid) {
      this.type(self);
    } else {
      this.text += '<';
      this.type(self);
      this.text += ' ';
      this.keyword('as');
      this.type(trait);
      this.text += '>';
    }
    this.text += '::';
    this.token(term.name, 'generic', term);
    this.arguments(own);
  }

  private call(inputs: readonly Term[], output: Term): void {
    this.enclosed('(', inputs, ')');
    this.result(output);
  }

  /** `&(dyn Error + Send)` needs its parentheses. */
  private operand(type: Term): void {
    const isSum = (type.tag === Tag.Dyn || type.tag === Tag.Opaque) && type.args.length > 1;
    if (isSum) this.enclosed('(', [type], ')');
    else this.type(type);
  }

  private arguments(args: readonly Term[]): void {
    if (args.length) this.enclosed('<', args, '>');
  }

  private enclosed(open: string, terms: readonly Term[], close: string, separator?: string): void {
    this.text += open;
    this.list(terms, separator);
    this.text += close;
  }
}
