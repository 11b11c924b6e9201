// From reported type errors to the values that need converting.
import type { Insertion, TextRange } from '../protocol';
import { plainFixes } from './coercion';
import { asValue, isHole, isReceiver, isValue, tailOf, valueOfToken } from './expressions';
import { canFix, type Problem } from './problem';
import {
  cleanType,
  FLOAT,
  INTEGER,
  isMismatch,
  type Mismatch,
  readMismatch,
  type Report,
  suggestedCode,
  wholeText,
} from './reports';
import { factsOfValue, siteOf } from './site';
import { macroName, type SourceFile, type SyntaxNode } from './syntax';
import { plainType } from './type-query';
import { expectedType, typeArguments, typeOfValue } from './written-types';

interface Conversion extends Mismatch, Pick<Problem, 'adapt' | 'isGuess'> {
  value: SyntaxNode;
  /** `found` is the type of something inside the value, which an adapter passes to a closure. */
  isInner?: boolean;
}

export interface ReportedProblem extends Problem {
  reports: Report[];
}

const NUMBER = /^&*([iu](8|16|32|64|128|size)|f32|f64|\{integer\}|\{float\})$/;

/** One problem for each value, however many reports there are of it. `cursor` is where quick fixes are asked for. */
export function findMismatches(file: SourceFile, reports: Report[], cursor?: TextRange): ReportedProblem[] {
  const problems = new Map<SyntaxNode, ReportedProblem>();
  // rustc's types are taken where there are both, since it tells two of one name apart.
  for (const report of reports.toSorted((a, b) => Number(b.source === 'rustc') - Number(a.source === 'rustc'))) {
    for (const { value, found, expected, adapt, isGuess, isInner } of conversionsFor(file, report)) {
      if (!isValue(value) || isHole(value) || !canFix(value) || found === expected) continue;
      const inputs = [{ type: found, code: value.text, ...(isInner ? { name: 'error' } : factsOfValue(value)) }];
      const problem: ReportedProblem = problems.get(value) ?? {
        kind: 'mismatch',
        site: siteOf(value),
        inputs,
        expected,
        adapt,
        isGuess,
        offered: [],
        reports: [],
      };
      problem.reports.push(report);
      const offered = report.source === 'rustc' ? suggestedCode(report, value) : analyzerFixes(problem);
      problem.offered.push(...offered);
      if (cursor) {
        const inMenu = offered.filter((code) => report.source !== 'rustc' || changesAt(code, value, cursor));
        (problem.inMenu ??= []).push(...inMenu);
      }
      problems.set(value, problem);
    }
  }
  return [...problems.values()];
}

/** rust-analyzer lists a suggestion of rustc's only where the cursor touches the text that it adds. */
function changesAt(code: string, value: SyntaxNode, cursor: TextRange): boolean {
  const touches = (offset: number): boolean => cursor.start <= offset && offset <= cursor.end;
  return (!code.startsWith(value.text) && touches(value.start)) || (!code.endsWith(value.text) && touches(value.end));
}

function conversionsFor(file: SourceFile, report: Report): Conversion[] {
  if (report.message.startsWith('arguments to this')) {
    return report.related.flatMap((label) => mismatchAt(file, label, readMismatch(label.message), report) ?? []);
  }
  if (isMismatch(report)) {
    const mismatch = readMismatch(report.rendered ?? '') ?? readMismatch(report.message);
    return [mismatchAt(file, report, mismatch, report) ?? []].flat();
  }
  const node = exactNode(file, report);
  if (!node || report.source !== 'rustc') return [];
  const text = wholeText(report);
  return [questionMark(node, text) ?? operator(node, text) ?? collect(node, text) ?? index(node, text) ?? []].flat();
}

function mismatchAt(
  file: SourceFile,
  range: TextRange,
  types: Mismatch | null,
  report: Report,
): Conversion | undefined {
  // `()` on either side is a matter of semicolons and missing branches.
  if (!types || [types.found, types.expected].some((type) => type === '()' || type === '!')) return undefined;
  const node = exactNode(file, range);
  const value = report.source === 'rustc' ? node && asValue(node) : markedValue(file, range, types);
  // Nothing expects a type of a receiver, so the error is older than the call that now follows it.
  if (!value || isReceiver(value)) return undefined;
  // An error inside a macro's own code is reported at its call, which is not the value at fault.
  if (macroName(value) && (value.parent?.has(';') ?? false) && value.parent?.is('expression_statement'))
    return undefined;

  let found = sharpen(types.found, typeOfValue(value));
  const expected = sharpen(types.expected, expectedType(value));
  // rust-analyzer gives a literal its fallback type.
  if (/^-?\d[\d_]*$/.test(value.text)) found = INTEGER;
  if (found === 'impl Future' && suggestedCode(report, value).some((code) => code.endsWith('.await')))
    found = `impl Future<Output = ${expected}>`;
  const iterator = asIterator(found, expected);
  if (iterator) return { value, found: iterator, expected, isGuess: true };
  const operation = value.field === 'right' ? value.parent : undefined;
  const operand =
    operation && NUMBER.test(found) && NUMBER.test(expected) && operandToConvert(operation, expected, found);
  return operand || { value, found, expected: expected === INTEGER ? 'i32' : expected === FLOAT ? 'f64' : expected };
}

/** An adapter that holds a closure has a type that no query can write, so it is asked about by its items. */
function asIterator(found: string, expected: string): string | undefined {
  const adapter = /^(\w*Map|MapWhile|Scan|Filter|(Take|Skip)While|Inspect)<.*,_>$/.exec(plainType(found))?.[1];
  if (!adapter || /^(Hash|BTree|Index)Map$/.test(adapter)) return undefined;
  const [, owner, element] = /^(?:\w+::)*(Iter|IntoIter)<([^,]+)>$/.exec(typeArguments(found)[0]) ?? [];
  if (owner && !/Map|Scan/.test(adapter)) return `impl Iterator<Item = ${owner === 'Iter' ? '&' : ''}${element}>`;
  // What the closure returns is not reported. Most likely it is what the wanted collection holds.
  const held = typeArguments(expected);
  return held.length > 0 ? `impl Iterator<Item = ${held.length > 1 ? `(${held.join(', ')})` : held[0]}>` : undefined;
}

function exactNode(file: SourceFile, range: TextRange): SyntaxNode | undefined {
  const node = file.nodeAt(range);
  return node.start === range.start && node.end === range.end ? node : undefined;
}

/** rust-analyzer marks only a part of a long expression: a method's name, a keyword, a closing brace, a macro's name. */
function markedValue(file: SourceFile, range: TextRange, { found }: Mismatch): SyntaxNode | undefined {
  const node = exactNode(file, range);
  if (!node) {
    const call = file.nodeAt(range);
    const name = macroName(call);
    if (!name || call.children[1].end !== range.end) return undefined;
    if (/^(debug_)?assert_(eq|ne)$/.test(name)) return call.children[2].named[1];
    return (name === 'format' && found === 'String') || (name === 'vec' && found.startsWith('Vec<')) ? call : undefined;
  }
  if (node.is('}') && node.parent?.is('block')) {
    let tail = tailOf(node.parent);
    while (tail?.is('block')) tail = tailOf(tail);
    return tail;
  }
  const isMarker = node.field === 'field' || node.is('if', 'match', 'loop', 'await');
  return isMarker ? valueOfToken(node) : asValue(node);
}

/** The type as the file writes it, if it is the reported one: `io::Result<u8>` says more than `Result<u8, Error>`. */
function sharpen(reported: string, written: string | undefined): string {
  if (!written) return reported;
  const [ours, theirs] = [plainType(cleanType(written)), plainType(reported)];
  const isAlias = ours.startsWith('Result<') && theirs.startsWith(`${ours.slice(0, -1)},`) && !reported.includes('::');
  const pattern = new RegExp(`^${theirs.replace(/[^\w]/g, '\\$&').replace(/\b_\b/g, '.+')}$`);
  const saysMore = written.includes('::') || ours !== theirs;
  return isAlias || (saysMore && pattern.test(ours) && !/\bimpl\b/.test(ours)) ? cleanType(written) : reported;
}

/** The quick fixes that rust-analyzer has for a mismatch of its own. They come with no diagnostic, so they are inferred. */
function analyzerFixes({ site, inputs: [{ type, code }], expected }: Problem): string[] {
  if (site.node.closest('macro_arguments')) return [];
  if (plainType(type) === '&str' && plainType(expected) === 'String') return [`${code}.to_owned()`];
  return plainFixes(code, type, expected);
}

function questionMark(mark: SyntaxNode, text: string): Conversion | undefined {
  const value = mark.is('?') && mark.parent?.is('try_expression') ? mark.parent.named[0] : undefined;
  if (!value) return undefined;
  const expected = /^`\?` couldn't convert the error to `(.+)`$/m.exec(text)?.[1];
  const found = (/the trait `(?:\w+::)*From<(.+)>` is not/.exec(text) ?? /has type `Result<_, (.+)>`/.exec(text))?.[1];
  if (expected && found) {
    const adapt = ({ parts, imports }: Insertion): Insertion => {
      const body = parts.map((part) => (typeof part === 'string' ? part : 'error')).join('');
      const argument = /^([\w:]+)\(error\)$/.exec(body)?.[1] ?? `|error| ${body}`;
      return { parts: [{ name: 'result', input: 0, tight: true }, `.map_err(${argument})`], imports };
    };
    return { value, found: cleanType(found), expected: cleanType(expected), adapt, isInner: true };
  }
  const discarded = /discard the `Result<Infallible, (.+)>` error/.exec(text)?.[1];
  if (discarded) return { value, found: `Result<T, ${cleanType(discarded)}>`, expected: 'Option<T>' };
  const error = typeArguments(/provide an error compatible with `(.+)`/.exec(text)?.[1] ?? '')[1] as string | undefined;
  return error ? { value, found: 'Option<T>', expected: `Result<T, ${cleanType(error)}>` } : undefined;
}

function operator(sign: SyntaxNode, text: string): Conversion | undefined {
  const match = /the trait `(?:\w+::)*\w+<(.+)>` is not implemented for `(.+)`/.exec(text);
  if (!match || sign.field !== 'operator' || !NUMBER.test(match[1]) || !NUMBER.test(match[2])) return undefined;
  return operandToConvert(sign.parent!, match[2], match[1]);
}

/** The right operand, unless the left is an integer beside a float, or the result is to have the right's type. */
function operandToConvert(operation: SyntaxNode, left: string, right: string): Conversion | undefined {
  if (!operation.is('binary_expression', 'compound_assignment_expr')) return undefined;
  const isFloat = (type: string): boolean => /^&*\{?f/.test(type);
  const owned = (type: string): string => cleanType(type.replace(/^&+/, ''));
  const widensLeft = (isFloat(right) && !isFloat(left)) || expectedType(operation) === owned(right);
  return widensLeft && operation.is('binary_expression')
    ? { value: operation.child('left')!, found: left, expected: owned(right) }
    : { value: operation.child('right')!, found: right, expected: owned(left) };
}

function collect(name: SyntaxNode, text: string): Conversion | undefined {
  const match = /^a value of type `(.+)` cannot be built from an iterator over elements of type `(.+)`$/m.exec(text);
  const value = valueOfToken(name.closest('type_arguments') ?? name)
    ?.descendants()
    .find((node) => node.is('field_expression'));
  if (!match || value?.child('field')?.text !== 'collect') return undefined;
  // The user's own `collect` stays, with its type arguments, and the steps before the answer's go in front of it.
  const adapt = ({ parts, imports }: Insertion): Insertion | undefined => {
    const last = parts.at(-1);
    const steps = typeof last === 'string' ? /^(.+)\.collect(::<.*>)?\(\)$/.exec(last)?.[1] : undefined;
    return steps ? { parts: [...parts.slice(0, -1), steps], imports } : undefined;
  };
  const found = `impl Iterator<Item = ${cleanType(match[2])}>`;
  return { value: value.named[0], found, expected: cleanType(match[1]), adapt };
}

function index(node: SyntaxNode, text: string): Conversion | undefined {
  const found = /^the type `(?:\[.+\]|Vec<.+>)` cannot be indexed by `(.+)`$/m.exec(text)?.[1];
  const value = asValue(node);
  return found && value && NUMBER.test(found) ? { value, found, expected: 'usize' } : undefined;
}
