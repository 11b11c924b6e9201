// Turns what authors wrote into tasks for fitting the ranking. A task is a whole chain over std's types, in which
// the variables, fields, literals and calls of the crate's own functions have become the inputs a0, a1 and a2.
import { definitionIn, isScalar } from './printed-types';
import { isPlainCall, peel, StepReader } from './steps';
import { type Body, type CrateTree, type Expression, type Span, withoutParentheses } from './thir';

export interface Task {
  inputs: string[];
  output: string;
  code: string;
}

interface Input extends Span {
  code: string;
  type: string;
  isLiteral: boolean;
}

const MOST_INPUTS = 3;
const LONGEST_CODE = 110;
const STD_CRATES = ['std', 'core', 'alloc'];
/** What comes after an expression that is only the start of a chain. */
const CHAIN_GOES_ON = /^\s*\??\s*(?:\.(?!\.)|as\b|\[)/;
/** Text, numbers, macros, blocks and messages say more than types can. */
const SAYS_TOO_MUCH = /["'{]|\/[/*]|\w!\s*[([]|\b\d|\.expect\(/;
/** Making room for a result is common, but it is not a way to get that result. */
const ONLY_MAKES_ROOM = /with_capacity\(.*\.len\(\)/;
/** The modules of adapters and other types that nobody asks for by name. */
const UNASKED_TYPE =
  /&(?:mut )?&|\b(?:iter|slice|fmt|ops|pin|task|mem|ptr|panic|marker|vec_deque|(?:hash|btree)_(?:map|set))::|\bstr::(?!Utf8Error)|\bvec::(?!Vec)/;
/** The modules whose types a query names without a path. */
const WELL_KNOWN_MODULE =
  /std::(?:borrow|boxed|cell|collections|ffi|option|path|rc|result|string|sync|time|vec)::(?=[A-Z])/g;

export function mineTasks(tree: CrateTree, ownCrate: string): Task[] {
  const steps = new StepReader(tree, ownCrate);
  const tasks: Task[] = [];
  for (const { expressions } of tree.bodies.values()) {
    for (const expression of expressions) {
      const isStep = /^(?:Call|Binary|Unary|Index)$/.test(expression.kind) && steps.of(expression);
      const task = (isStep || expression.kind === 'Cast') && taskOf(tree, expression);
      if (task) tasks.push(task);
    }
  }
  return tasks;
}

function taskOf(tree: CrateTree, root: Expression): Task | undefined {
  const isIndexing =
    root.kind === 'Index' || (root.kind === 'Call' && !isPlainCall(root) && /::ops::index::/.test(root.fields));
  // An overloaded `[]` spans only its brackets.
  const start = isIndexing && root.kind === 'Call' ? root.children[1].span : root.span;
  const span = root.span && start && { ...root.span, from: start.from };
  if (!span || span.to - span.from > 4 * LONGEST_CODE || CHAIN_GOES_ON.test(span.source.slice(span.to, span.to + 80)))
    return undefined;
  const borrow = (isIndexing && /(?<!&)&(?:mut )?$/.exec(span.source.slice(span.from - 6, span.from))?.[0]) || '';
  const element = isIndexing && root.kind === 'Call' ? root.type.replace(/^&\S+ (?:mut )?/, '') : root.type;
  const output = queryType(borrow + element);
  // Types cannot say which test or which effect was meant.
  if (!output || output === 'bool' || output === '()') return undefined;

  const places: Input[] = [];
  if (!collectInputs(tree, root, root.body, places) || places.every(({ isLiteral }) => isLiteral)) return undefined;
  places.sort((a, b) => a.from - b.from);
  const distinct = places.filter((place, at) => places.findIndex(({ code }) => code === place.code) === at);
  const inputs = distinct.flatMap(({ type }) => queryType(type) ?? []);
  if (inputs.length < distinct.length || inputs.length > MOST_INPUTS) return undefined;

  let written = borrow;
  let at = span.from;
  for (const place of places) {
    if (place.source !== span.source || place.from < at || place.to > span.to) return undefined;
    written += `${span.source.slice(at, place.from)}a${distinct.findIndex(({ code }) => code === place.code)}`;
    at = place.to;
  }
  const code = withoutParentheses(onOneLine(written + span.source.slice(at, span.to)));
  // Types cannot say which sum of numbers was meant.
  if (code === 'a0' || (/^(?:Binary|Unary)$/.test(root.kind) && !/[a-z_]{2}/.test(code))) return undefined;
  const isFair = code.length <= LONGEST_CODE && !SAYS_TOO_MUCH.test(code) && !ONLY_MAKES_ROOM.test(code);
  return isFair ? { inputs, output, code } : undefined;
}

/** Gives false if the expression has a part that is not std's. `home` is the body that the whole chain is in. */
function collectInputs(tree: CrateTree, expression: Expression, home: Body, found: Input[]): boolean {
  const { kind, span } = expression;
  const collect = (part: Expression | undefined): boolean =>
    part !== undefined && collectInputs(tree, part, home, found);
  if (kind === 'Closure') return collect(tree.bodies.get(expression.field('closure_id'))?.expressions.at(-1));
  if (kind === 'Match')
    return /Desugar/.test(expression.field('match_source')) && collect(expression.child('scrutinee'));
  if (kind === 'Block') return false;

  const definition = /^(?:Call|NamedConst|StaticRef)$/.test(kind) ? definitionIn(expression.fields) : undefined;
  const isForeign = definition !== undefined && !STD_CRATES.includes(definition.crate);
  if (!isForeign && !/^(?:VarRef|UpvarRef|Field|Literal)$/.test(kind)) return expression.children.every(collect);
  if (!span) return false;
  // Inside a closure, its parameters and its literals stay as they are.
  if (expression.body !== home && !isCaptured(expression)) return !isForeign;
  found.push({ ...span, code: expression.code, type: expression.type, isLiteral: kind === 'Literal' });
  return true;
}

function isCaptured(place: Expression): boolean {
  return place.kind === 'Field' ? isCaptured(peel(place.children[0])) : place.kind === 'UpvarRef';
}

/** As a query writes it; undefined if a person would not ask for it. */
function queryType(printed: string): string | undefined {
  const type = printed
    .replace(/'\{erased\}(?:, | )?|, std::alloc::Global|, std::hash::RandomState|(?<=\d)_usize/g, '')
    .replaceAll('<>', '')
    .replace(/\b(?:core|alloc)::/g, 'std::');
  if (/[^\w\s:;,&<>()[\]]/.test(type) || UNASKED_TYPE.test(type)) return undefined;
  const names = type.match(/[a-zA-Z_][\w:]*/g) ?? [];
  const isStd = names.every((name) => name.startsWith('std::') || name === 'mut' || isScalar(name));
  return isStd ? type.replace(WELL_KNOWN_MODULE, '') : undefined;
}

function onOneLine(code: string): string {
  return code.replace(/,?\s*\n\s*(?=\))|\s*\n\s*(?=\.)|(?<=\()\s*\n\s*/g, '').replace(/\s+/g, ' ');
}
