// What a name in a file stands for, as something to search by: a type, a function or a value.
import type { Subject, TextRange } from '../protocol';
import { valueOfToken } from './expressions';
import { variableDeclared, variableNamed } from './scope';
import type { SourceFile, SyntaxNode } from './syntax';
import { asInput, genericsAt, signatureQuery, typeQuery } from './type-query';
import { calledFunction, typeOfValue, typeOfVariable } from './written-types';

const TYPE = /_type$|type_identifier$|^generic_type_with_turbofish$/;
const PRIMITIVE = /^(?:[iu](?:8|16|32|64|128|size)|f(?:16|32|64|128)|bool|char|str)$/;
/** What lies between a type and the larger type that it is part of. */
const WITHIN_TYPE = ['type_arguments', 'type_binding', 'scoped_identifier', 'parameters'];

/** The subject at a caret, or the one that a selection is. */
export function subjectAt(file: SourceFile, range: TextRange): Subject | null {
  if (range.start < range.end) {
    const node = file.nodeAt(range);
    if (node.text !== file.text.slice(range.start, range.end).trim()) return null;
    if (TYPE.test(node.type)) return typeSubject(node, node, node);
    if (node.children.length > 0) return null;
  }
  const tokens = [file.tokenAt(range.start), file.tokenAt(range.start - 1)];
  const token = tokens.find(
    (each) => each && /^([\p{XID_Start}_&])/u.test(each.text) && !each.type.endsWith('literal'),
  );
  if (!token || token.closest('attribute_item', 'inner_attribute_item', 'token_tree', 'macro_definition')) return null;
  return typeAt(token) ?? functionAt(token) ?? valueAt(token);
}

function typeAt(token: SyntaxNode): Subject | null {
  if (token.parent?.is('function_type', 'type_parameter') && !token.isNamed) return null;
  const own = TYPE.test(token.type) ? token : token.parent;
  if (!own || !TYPE.test(own.type)) {
    const path = typeInPath(token);
    return path ? typeSubject(token, path, path) : null;
  }
  const part = pathAround(own);
  // `Kind::Big { .. }` names a variant.
  if (/\p{Lu}\w*::\w+$/u.test(part.text) && part.parent?.is('struct_expression', 'struct_pattern')) return null;
  let whole = part;
  for (const outer of part.lineage().slice(1)) {
    if (TYPE.test(outer.type)) whole = outer;
    else if (!outer.is(...WITHIN_TYPE)) break;
  }
  return typeSubject(token, whole, token.parent?.is('type_binding') && token.field === 'name' ? whole : part);
}

/** `io::Result<u8>` for its `Result`. */
function pathAround(name: SyntaxNode): SyntaxNode {
  const path = name.parent?.is('scoped_type_identifier') ? name.parent : name;
  return path.field === 'type' && path.parent?.type.startsWith('generic_type') ? path.parent : path;
}

/** `Vec` in `Vec::new()` and `Path` in `use std::path::Path`, where only a capital letter tells a type from a module. */
function typeInPath(token: SyntaxNode): SyntaxNode | undefined {
  const isPrimitive = PRIMITIVE.test(token.text);
  if (!token.is('identifier') || !(isPrimitive || /^\p{Lu}/u.test(token.text))) return undefined;
  const path = token.field === 'name' && token.parent?.is('scoped_identifier') ? token.parent : token;
  if (path !== token && /\p{Lu}\w*$/u.test(path.child('path')?.text ?? '')) return undefined;
  if (token.closest('use_declaration')) return !isPrimitive && /\p{Ll}/u.test(token.text) ? path : undefined;
  return path.field === 'path' ? path : undefined;
}

function typeSubject(token: SyntaxNode, whole: SyntaxNode, part: SyntaxNode): Subject | null {
  const query = typeQuery(whole);
  // A lone type parameter fits everything.
  const target = query.replace(/^&('\w+ )?(mut )?/, '');
  if (target === '_' || genericsAt(whole).includes(target) || /^\p{Lu}$/u.test(target)) return null;
  const partQuery = typeQuery(part);
  const isTrait =
    part.field === 'trait' ||
    part.parent?.is('trait_bounds', 'bounded_type') ||
    (part.field === 'name' && part.parent?.is('trait_item'));
  return {
    kind: 'type',
    start: token.start,
    end: token.end,
    query,
    input: asInput(query),
    part: partQuery !== target && partQuery !== query && partQuery.length > 1 ? partQuery : undefined,
    implementors: isTrait ? `impl ${partQuery.replace(/<.*/, '')} for _` : undefined,
  };
}

function functionAt(token: SyntaxNode): Subject | null {
  const { start, end, parent } = token;
  if (token.field === 'name' && parent?.is('function_item', 'function_signature_item'))
    return { kind: 'function', start, end, query: signatureQuery(parent) };
  const call = token.is('identifier', 'field_identifier') && token.field !== 'path' ? valueOfToken(token) : undefined;
  const isCallee = call?.is('call_expression') && call.child('function')?.covers(token);
  if (!call || !isCallee || /^\p{Lu}/u.test(token.text)) return null;
  const definition = calledFunction(call);
  return { kind: 'function', start, end, query: definition ? signatureQuery(definition) : null };
}

function valueAt(token: SyntaxNode): Subject | null {
  const { start, end } = token;
  const variable =
    variableDeclared(token) ?? (token.parent?.is('scoped_identifier') ? undefined : variableNamed(token));
  const field = token.is('field_identifier') && token.parent?.is('field_expression') ? token.parent : undefined;
  if (!variable && !field) return null;
  const type = variable ? typeOfVariable(variable) : typeOfValue(field!);
  return { kind: 'value', start, end, query: type ?? null, input: type && asInput(type) };
}
