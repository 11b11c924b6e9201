// Queries in plain words.
import assert from 'node:assert/strict';
import { Fixture } from './fixture';

const CODE = `
pub struct Ledger;
pub struct Receipt;
pub struct Invoice;
pub struct CashBox;
impl Ledger {
    /// Cancels out entries that are equal and opposite.
    pub fn reconcile(&mut self) {}
    /// Adds up the entries.
    #[doc(alias = "tally")]
    pub fn balance(&self) -> i64 { 0 }
    /// Takes a page out.
    pub fn remove_page(&mut self) {}
    /// Puts a page in.
    pub fn insert_page(&mut self) {}
    /// When it is due.
    pub fn payday(&self) {}
}
impl CashBox { pub fn unlock(&self) {} }
impl Invoice {
    pub fn settle(self) -> Payment { Payment }
}
pub struct Payment;
impl Payment { pub fn proof(self) -> Receipt { Receipt } }
/// Audits them.
pub fn audit_many(_: Vec<Invoice>) {}
/// Audits them.
pub fn audit_text(_: &str) {}
`;

describe('plain words', () => {
  const fixture = Fixture.use([{ name: 'books', code: CODE }]);
  const first = (query: string) => fixture.find(query)[0];

  const CASES = [
    ['another form of a word in the name', 'reconciling a ledger', 'Ledger::reconcile'],
    ['the docs', 'equal and opposite entries', 'Ledger::reconcile'],
    ['a doc alias', 'tally the ledger', 'Ledger::balance'],
    ['a synonym', 'delete a page', 'Ledger::remove_page'],
    ['two words that the name joins', 'day of pay', 'Ledger::payday'],
    ['a type in the signature', 'audit a vector', 'audit_many'],
    ['a whole question', 'How do I insert a page in a ledger?', 'Ledger::insert_page'],
    ['a comment alone', '// opposite entries', 'Ledger::reconcile'],
    ["std's docs", 'remove duplicates from a vector', 'Vec::dedup'],
  ];
  for (const [by, query, wanted] of CASES) it(`finds by ${by}`, () => assert.equal(first(query), wanted));

  it('runs "A to B" as a signature, and says so', () => {
    for (const query of ['convert an invoice to a receipt', 'receipt from invoice']) {
      const { results, note, suggestions, error } = fixture.search(query);
      assert.ok(
        results.slice(0, 5).some(({ call }) => call === 'a0.settle().proof()'),
        query,
      );
      assert.deepEqual(
        [note, suggestions[0].query, error],
        ['The expressions are for `Invoice -> Receipt`.', 'Invoice -> Receipt', null],
      );
    }
  });

  it('reads everyday names of types, and keeps the other words', () => {
    const signature = (query: string) => fixture.search(query).suggestions[0]?.query;
    assert.equal(signature('string to byte vector'), 'String -> Vec<u8>');
    assert.equal(signature('vector of chars into a string'), 'Vec<char> -> String');
    assert.equal(signature('bytes to string lossy'), '&[u8] -> String // lossy');
  });

  it('leaves a path with spaces to the search by name', () => {
    for (const [query, wanted] of [
      ['vec new', 'Vec::new'],
      ['hash map insert', 'HashMap::insert'],
      ['cash box unlock', 'CashBox::unlock'],
      ['ledger recon', 'Ledger::reconcile'],
    ]) {
      assert.notEqual(fixture.search(query).counts, null, query);
      assert.equal(first(query), wanted);
    }
  });

  it('leaves Rust alone', () => {
    assert.equal(first('pub struct Ledger'), 'Ledger');
    assert.notEqual(fixture.search('dyn Error').counts, null);
    assert.deepEqual(fixture.find('books Invoice, u8'), fixture.find('books::Invoice, u8'));
  });

  it('keeps to a crate filter, and is off as written', () => {
    const { results } = fixture.search('remove an entry crate:books');
    assert.deepEqual(new Set(results.map(({ crate }) => crate)), new Set(['books']));
    assert.deepEqual(fixture.find('delete a page', { asWritten: true }), []);
  });
});
