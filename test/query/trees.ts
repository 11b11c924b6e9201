// Random syntax trees, and random text that is nearly a query.
import fc from 'fast-check';
import { KIND_FILTERS } from '../../server/query/filters';

/** A tree without its positions and its text, which differ between two spellings of one query. */
export const shapeOf = (tree) =>
  JSON.parse(JSON.stringify(tree), function (key, value) {
    const isPlace = ['start', 'end', 'nameRange'].includes(key) || (key === 'text' && 'inputs' in this);
    return isPlace ? undefined : value;
  });

const name = fc.constantFrom(
  'T',
  'U',
  'u8',
  'str',
  'Vec',
  'io',
  'Self',
  'Größe',
  '漢字',
  'match',
  'where',
  'mut',
  'dyn',
);
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const kind = (...kinds) => fc.constantFrom(...kinds);
const record = (fields) => fc.record(fields, { noNullPrototype: true });

const { type, bound } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'type' },
    record({ kind: kind('wildcard') }),
    { arbitrary: tie('path'), weight: 3 },
    tie('function'),
    record({ kind: kind('reference', 'pointer'), mutable: fc.boolean(), target: fc.option(tie('type')) }),
    record({ kind: kind('slice'), elements: few(tie('type')), length: fc.option(tie('const'), { freq: 2 }) }),
    record({ kind: kind('tuple'), elements: few(tie('type')) }),
    record({ kind: kind('impl', 'dyn'), bounds: few(tie('bound'), 1) }),
    record({ kind: kind('projection'), self: tie('type'), trait: tie('path'), name }),
  ),
  bound: fc.oneof(tie('path'), tie('function')),
  const: record({ kind: kind('const'), text: fc.constantFrom('0', '32', '-1', "'x'", '{ N + 1 }') }),
  path: record({
    kind: kind('path'),
    filter: fc.oneof(fc.constant(null), fc.constantFrom(...KIND_FILTERS)),
    segments: few(name, 1),
    quoted: fc.boolean(),
    args: fc.array(fc.oneof(tie('type'), tie('const')), { maxLength: 2 }),
    bindings: fc.array(record({ name, args: fc.array(tie('type'), { maxLength: 1 }), type: tie('type') }), {
      maxLength: 1,
    }),
  }),
  function: record({
    kind: kind('function'),
    form: kind('any', 'pointer', 'Fn', 'FnMut', 'FnOnce'),
    inputs: fc.array(tie('type'), { maxLength: 2 }),
    output: fc.option(tie('type')),
  }),
}));

const common = {
  inputs: few(type),
  predicates: fc.array(record({ subject: type, bounds: few(bound, 1) }), { maxLength: 1 }),
  words: few(name),
  crate: fc.option(name),
  problem: fc.constant(null),
};
const unnamed = { functionName: fc.constant(null), generics: fc.constant([]) };

export const queryTree = fc.oneof(
  record({ ...common, ...unnamed, outputs: few(type), async: fc.boolean() }),
  record({ ...common, ...unnamed, inputs: few(type, 1), outputs: fc.constant(null), async: fc.constant(false) }),
  record({
    ...common,
    functionName: name,
    generics: few(name),
    outputs: fc.array(type, { maxLength: 1 }),
    async: fc.boolean(),
  }),
);

const PIECES = [
  ...'T u8 Vec Item self 8 0x_ r# é 😀 fn Fn impl dyn where mut const pub async extern as for use struct macro crate'.split(
    ' ',
  ),
  ...`< > ( ) [ ] { } , ; : :: -> => - = & * + ? ! # _ ... 'a 'a' " “ \` // /* */ ~ $`.split(' '),
  ...[' ', ' ', ' ', ', ', '\n', '\u00a0', '\ud800'],
];

export const queryLikeText = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 16, size: 'max' })
  .map((pieces) => pieces.join(''));
