import assert from 'node:assert/strict';
import { Fixture } from '../search/fixture';

const CODE = `
pub struct Out; pub struct OrderEntry; pub struct Match;
pub fn join(first: &str, separator: &str) -> Out { Out }
pub fn lists(a: &[String], b: Vec<u8>, c: &[OrderEntry]) -> Out { Out }
pub fn scalars(a: u16, b: char, c: bool) -> Out { Out }
pub fn keyword(found: Match, a: &OrderEntry) -> Out { Out }
`;

describe('the inputs of code to insert', () => {
  const fixture = Fixture.use([{ name: 'shop', code: CODE }]);
  const namesFor = (query: string, inputs?: { name?: string }[]) =>
    fixture
      .search(`${query} -> Out`, { rich: true, inputs })
      .results[0].insertion.parts.flatMap((part) => (typeof part === 'string' ? [] : part.name));

  for (const [query, names] of [
    ['&[String], Vec<u8>, &[OrderEntry]', 'strings bytes order_entries'],
    ['u16, char, bool', 'number ch flag'],
    ['&str, &str', 'text separator'],
    ['Match, &OrderEntry', 'found order_entry'],
  ]) {
    it(`are ${names} for ${query}`, () => assert.equal(namesFor(query).join(' '), names));
  }

  it("keep the user's own names", () =>
    assert.deepEqual(namesFor('&str, &str', [{ name: 'title' }]), ['title', 'separator']));
});
