import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Engine } from '../../server/engine';
import { link } from '../../server/index/knowledge';
import { Viewpoint } from '../../server/index/viewpoint';
import { parseQuery } from '../../server/query/parse';
import { NameResolver } from '../../server/query/resolve-names';
import { toPattern } from '../../server/query/resolve-pattern';
import { toReadings } from '../../server/query/resolve-reading';
import { Budget } from '../../server/search/budget';
import { isProved } from '../../server/search/calls/call-match';
import { makeValue } from '../../server/search/calls/value';
import { SearchCache } from '../../server/search/search';
import { scanWritten, searchWritten } from '../../server/search/written/written-search';
import { Fixture } from './fixture';
import { ZOO_CRATES } from './zoo';

const RUNS = Number(process.env.FUZZ_RUNS ?? 24);
const LEAVES = [
  'T',
  'U',
  '_',
  'u8',
  'usize',
  'bool',
  'str',
  'String',
  'Animal',
  'Id',
  'Error',
  'Ordering',
  'Display',
  '()',
];
const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 2, depthSize: 'small' },
    fc.constantFrom(...LEAVES),
    fc
      .tuple(
        fc.constantFrom(
          '&#',
          '&mut #',
          '[#]',
          'Vec<#>',
          'Option<#>',
          'Box<#>',
          'Iterator<#>',
          'Result<#>',
          '(T -> #)',
          '(#, T)',
        ),
        tie('type'),
      )
      .map(([outer, inner]) => outer.replace('#', inner)),
  ),
}));
const query = fc
  .tuple(fc.array(type, { maxLength: 2 }), type)
  .map(([inputs, output]) => `${inputs.join(', ')} -> ${output}`);

describe('for any query', function () {
  this.timeout(RUNS * 10_000);
  const fixture = Fixture.use(ZOO_CRATES);
  let knowledge;
  let memory;
  before(() => (memory = new SearchCache((knowledge = link(fixture.entries)))));

  const resolve = (text) => {
    const syntax = parseQuery(text);
    return [syntax, new NameResolver(knowledge, new Viewpoint(knowledge.index, knowledge.paths), syntax)];
  };

  it('the postings lead to every match as written that a scan of all signatures finds', () => {
    let total = 0;
    const itemsBy = (method, pattern) => {
      const items = [];
      const found = (item) => items.push(item) > 0;
      method(pattern, {
        knowledge,
        signatures: memory.signatures,
        budget: new Budget(Infinity),
        enough: Infinity,
        admitsCrate: () => true,
        found,
      });
      return items.sort((a, b) => a - b);
    };
    const property = fc.property(
      query.filter((text) => /[a-zA-Z]/.test(text)),
      (text) => {
        const pattern = toPattern(...resolve(text), knowledge.index.lang);
        const scanned = itemsBy(scanWritten, pattern);
        total += scanned.length;
        assert.deepEqual(itemsBy(searchWritten, pattern), scanned);
      },
    );
    fc.assert(property, { seed: 7, numRuns: RUNS });
    assert.ok(total > RUNS, `only ${total} matches`);
  });

  it('the call keys lead to every call that a scan of all signatures proves', () => {
    let total = 0;
    const { index, solver } = knowledge;
    const property = fc.property(query, (text) => {
      const [reading] = toReadings(...resolve(text), knowledge);
      if (reading) solver.session(reading, () => check(reading));
    });
    function check(reading) {
      const values = reading.inputs.map((input) => makeValue(solver, input));
      const wanted = { type: reading.output, goals: reading.goals, isLenient: false };
      const { list } = memory.candidates.find({
        inputs: values.map((value) => memory.keys.ofValue(value)),
        output: memory.keys.ofWanted(wanted, true),
        leastMissing: 0,
        mostMissing: 0,
        quota: Infinity,
        allowsVague: false,
      });
      const candidates = new Set(list.map(({ crate, signature }) => crate.base + signature));
      for (const crate of index.crates) {
        const { callKeyStarts, callKeys, signatureItems, signatureItemStarts } = crate.columns;
        callKeyStarts.forEach((start, id) => {
          if (!start || callKeys[start] !== values.length) return;
          const call = memory.matcher.match(memory.signatures.callable(crate, id), { values, wanted });
          if (!call || !isProved(call)) return;
          total++;
          assert.ok(
            candidates.has(crate.base + id),
            knowledge.paths.of(crate.base + signatureItems[signatureItemStarts[id]]).text,
          );
        });
      }
    }
    fc.assert(property, { seed: 8, numRuns: RUNS });
    assert.ok(total > RUNS, `only ${total} calls`);
  });

  it('the answer is the same whatever was asked before', () => {
    const texts = fc.sample(query, { seed: 9, numRuns: RUNS });
    const [forwards, backwards] = [new Engine(fixture.entries), new Engine(fixture.entries)];
    const answers = texts.map((text) => forwards.search({ query: text, rich: true }));
    const again = texts.toReversed().map((text) => backwards.search({ query: text, rich: true }));
    again.reverse().forEach((answer, at) => assert.deepEqual(answer, answers[at]));
  });

  it('every prefix of it is answered', () => {
    for (const text of fc.sample(query, { seed: 10, numRuns: RUNS / 4 })) {
      for (let end = 0; end <= text.length; end++) {
        assert.equal(fixture.search(text.slice(0, end), { rich: true, limit: 10 }).query, text.slice(0, end));
      }
    }
  });
});
