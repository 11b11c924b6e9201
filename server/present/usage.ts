// Code that uses an item for which the query gave no call: its name, with a gap for each argument.
import type { Knowledge } from '../index/knowledge';
import { Flag, Kind } from '../model/crate';
import type { Hit } from '../search/hit';
import { Head } from '../types/heads';
import { Form, SignatureFlag } from '../types/records';
import { innerHead } from '../types/term';
import { type Code, hole, list, postfix, tight } from './code';
import { type CodeNames, identifier } from './code-names';
import { holeName } from './expression-writer';

export function usageOf({ index, paths }: Knowledge, names: CodeNames, { item, owner }: Hit): Code {
  const kind = index.kind(item);
  const name = identifier(index.name(item));
  if (kind === Kind.Macro)
    return postfix(`${names.qualified(item).replace(/^(?:std|core|alloc)::/, '')}!(`, hole({ name: '' }), ')');
  if (kind === Kind.DeriveMacro) return postfix(`#[derive(${names.item(item)})]`);
  if (kind === Kind.AttributeMacro) return postfix(`#[${names.qualified(item)}]`);
  if (kind <= Kind.Primitive) return postfix(kind === Kind.Primitive ? name : names.item(item));

  const signature = index.signature(item);
  const parameterNames = index.parameterNames(item);
  // A selected expression goes to the first parameter.
  const args = (signature?.inputs ?? []).map((input, at) =>
    hole({
      name: holeName(parameterNames[at], index.name(owner ?? innerHead(input))),
      input: at === 0 ? 0 : undefined,
    }),
  );
  if (kind === Kind.Field) return postfix(tight(args[0] ?? hole({ name: 'value', input: 0 })), `.${name}`);
  const declaration = index.declaration(item);
  const trait = index.kind(index.owner(declaration)) === Kind.Trait ? index.owner(declaration) : undefined;
  const isCalled = signature !== undefined && signature.form !== Form.Value;
  const holder = owner ?? index.owner(item);

  let usage: Code;
  if (signature && signature.flags & SignatureFlag.Receiver && (!trait || names.useTrait(trait))) {
    usage = postfix(tight(args[0]), `.${name}`, list('(', args.slice(1), ')'));
  } else if (kind === Kind.Function || kind === Kind.Constant || kind === Kind.Static || paths.isInPrelude(item)) {
    usage = postfix(names.qualified(item), isCalled ? list('(', args, ')') : '');
  } else {
    const hasName = holder >= Head.Bool || !signature;
    const byTrait = trait && (!hasName || holder === trait || !names.useTrait(trait));
    usage = postfix(
      `${byTrait ? names.item(trait) : hasName ? names.item(holder) : `<${names.type(signature.self)}>`}::${name}`,
      isCalled ? list('(', args, ')') : '',
    );
  }
  if (signature && signature.flags & SignatureFlag.Async) usage = postfix(usage, '.await');
  return index.flags(item) & Flag.Unsafe ? postfix('unsafe { ', usage, ' }') : usage;
}
