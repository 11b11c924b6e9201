// A call is a promise, and rustc is its judge.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Fixture } from './fixture';
import { ZOO_CRATES } from './zoo';

const FAMILIES = {
  text: '&str|String|&mut String|char|usize|bool|&[u8]|Vec<u8>|Vec<&str>|Option<char>|Box<str>|std::borrow::Cow<str>|std::str::Chars',
  files:
    '&std::path::Path|std::path::PathBuf|&str|String|std::fs::File|&mut std::fs::File|std::io::Result<Vec<u8>>|&mut Vec<u8>|std::ffi::OsString|bool',
  lists:
    'Vec<u64>|&mut Vec<u64>|&[u64]|[u64; 2]|u64|usize|Option<&u64>|Box<[u64]>|std::ops::Range<usize>|std::collections::BTreeSet<u64>|()',
  numbers: 'u8|i32|u64|f32|f64|&i32|char|String|Option<i32>|std::time::Duration|std::num::NonZeroU8|(i32, bool)',
  wrappers:
    'Option<u8>|&mut Option<u8>|Result<u8, String>|u8|&u8|Box<u8>|std::rc::Rc<u8>|&std::cell::Cell<u8>|std::sync::Arc<std::sync::Mutex<u8>>|(fn(u8) -> u8)',
  zoo: 'zoo::Animal|&zoo::Animal|&mut zoo::Animal|zoo::Id|&zoo::Id|Vec<zoo::Id>|zoo::Cage<zoo::Animal>|zoo::Legs|zoo::Ticket|zoo::Receipt|zoo::Tag|&str|String|u8|zoo::Outcome<zoo::Id>',
};
/** For a long run: FUZZ_RUNS=1000 npx mocha --timeout 0 test/search/compiles.test.ts */
const QUERIES_PER_FAMILY = Number(process.env.FUZZ_RUNS ?? 50);

describe('proposed calls', () => {
  const fixture = Fixture.use(ZOO_CRATES);

  /** A call is promised for inputs that all have one lifetime. */
  const withLifetime = (type) => type.replaceAll('&', "&'a ").replace('Cow<', "Cow<'a, ").replace('Chars', "Chars<'a>");

  /** One line a call, so that an error's line says which. */
  const source = ({ inputs, output, call, imports }, at) =>
    `mod case${at} { ${imports.map((path) => `use ${path};`).join(' ')} ` +
    `async fn check<'a>(${inputs.map((type, n) => `mut a${n}: ${withLifetime(type)}`).join(', ')}) ` +
    `{ let _: ${output} = ${call}; } }`;

  for (const [family, list] of Object.entries(FAMILIES)) {
    it(`compile for ${family}`, () => {
      const type = fc.constantFrom(...list.split('|'));
      const inputs = fc.array(
        type.filter((each) => each !== '()'),
        { minLength: 1, maxLength: 2 },
      );
      const cases = fc
        .sample(fc.record({ inputs, output: type }), { seed: 1, numRuns: QUERIES_PER_FAMILY })
        .flatMap((query) =>
          fixture
            .search(`show:doubtful ${query.inputs.join(', ')} -> ${query.output}`, { limit: 10 })
            .results.filter(({ call, unstable }) => call && !unstable)
            .flatMap((result) => [result, ...(result.spellings ?? [])])
            .map(({ call, imports }) => ({ ...query, call, imports })),
        );
      assert.ok(cases.length > QUERIES_PER_FAMILY / 2, `only ${cases.length} calls`);
      assert.deepEqual(
        cases.filter(({ inputs, call }) => !inputs.every((_, n) => call.includes(`a${n}`))),
        [],
      );
      const errors = fixture.errorsIn(cases.map(source).join('\n'));
      const described = errors.map(
        ({ line, message }) =>
          `${cases[line - 1].inputs} -> ${cases[line - 1].output}: ${cases[line - 1].call}: ${message}`,
      );
      assert.deepEqual([...new Set(described)], []);
    });
  }

  it('would be caught if they did not', () => {
    const wrong = source({ inputs: ['Vec<f64>'], output: '()', call: 'a0.sort()', imports: [] }, 0);
    assert.match(fixture.errorsIn(wrong)[0].message, /Ord/);
  });
});
