// The result for an impl, or for an associated type that an impl defines.
import type { Knowledge } from '../index/knowledge';
import { locationOf } from '../index/viewpoint';
import { Kind } from '../model/crate';
import type { SearchResult, SignatureToken } from '../protocol';
import { crateLabel } from '../ranking/ranker';
import type { ImplRow } from '../search/impls/impl-row';
import { Head } from '../types/heads';
import { Printer } from '../types/print';
import { ParamFlag, Tag, type Term } from '../types/term';
import { kindName } from './signature-text';
import { typeText } from './type-text';

/** `result` is that of the row's item: the type, the trait, or the trait's declaration of the associated type. */
export function withImpl(knowledge: Knowledge, result: SearchResult, row: ImplRow): SearchResult {
  const { index, paths, types } = knowledge;
  const { crate, head, member, associatedType } = row;
  const bindings = row.trait?.args.filter(({ tag }) => tag === Tag.Binding) ?? [];
  const header = print(knowledge, (out) => printHeader(out, row));
  const value = bindings.find(({ name }) => name === associatedType);
  const { text, tokens } = value ? print(knowledge, (out) => printAssociatedType(out, value)) : header;
  const shown: SearchResult = {
    ...result,
    trait: row.trait ? paths.of(row.trait.head).text : null,
    signature: text,
    highlights: [],
    location: (member && locationOf(index, member)) || locationOf(index, head) || result.location,
    ...(crate && { crate: crateLabel(crate), scope: crate.entry.scope }),
    ...(result.tokens && { tokens }),
  };
  if (associatedType) return { ...shown, reason: `in ${header.text}` };

  const origin = row.isBlanket ? ['blanket impl'] : crate ? [] : ['auto trait'];
  const name = head === Head.Any ? typeText(types, row.self) : index.name(head);
  return {
    ...shown,
    name,
    path: head === Head.Any ? name : paths.of(head).text,
    kind: kindName(head === Head.Any ? Kind.Trait : index.kind(head)),
    reason: [...origin, ...bindings.map((binding) => typeText(types, binding))].join(', '),
    blanket: row.isBlanket,
  };
}

function print({ index, paths }: Knowledge, write: (out: Printer) => void): { text: string; tokens: SignatureToken[] } {
  const tokens: SignatureToken[] = [];
  const out = new Printer({
    name: (head) => index.name(head),
    onToken: (role, start, end, term) => {
      const isLink = term !== undefined && (role === 'type' || role === 'trait');
      tokens.push({ role, start, end, ...(isLink && { query: paths.of(term.head).text }) });
    },
  });
  write(out);
  return { text: out.text, tokens };
}

function printAssociatedType(out: Printer, binding: Term): void {
  out.keyword('type');
  out.type(binding);
}

function printHeader(out: Printer, { generics: { params, predicates }, self, trait, negative }: ImplRow): void {
  const isOnParam = ({ args: [subject] }: Term): boolean => subject.tag === Tag.Param;
  out.token('impl', 'keyword');
  params.forEach(({ name, head: flags }, at) => {
    out.text += at ? ', ' : '<';
    if (flags & ParamFlag.Const) out.keyword('const');
    out.token(name, 'generic');
    const bounds = predicates.filter((each) => isOnParam(each) && each.args[0].head === at).map(({ args }) => args[1]);
    if (bounds.length) out.text += ': ';
    out.list(bounds, ' + ');
    if (flags & ParamFlag.MaybeSized) out.text += bounds.length ? ' + ?Sized' : ': ?Sized';
  });
  out.text += `${params.length ? '>' : ''} ${negative ? '!' : ''}`;
  if (trait) out.type(trait.withArgs(trait.args.filter(({ tag }) => tag !== Tag.Binding)));
  out.text += ' ';
  out.keyword('for');
  out.type(self);
  const others = predicates.filter((each) => !isOnParam(each));
  if (!others.length) return;
  out.text += ' ';
  out.keyword('where');
  out.list(others);
}
