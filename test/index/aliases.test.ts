import assert from 'node:assert/strict';
import { Expander } from '../../server/types/expand';
import { printType } from '../../server/types/print';
import { named } from '../../server/types/term';

// rustc refuses cyclic aliases, so only a damaged or made-up JSON file can have them.
describe('cyclic aliases', () => {
  it('expand to an unknown type where they come round again', () => {
    const [ping, pong, list] = [40, 41, 42];
    const bodies = { [ping]: [named(list, [named(pong)])], [pong]: [named(ping)], [list]: [] };
    const expander = new Expander({
      isAlias: (head) => head !== list,
      writtenDefinition: (head) => ({ generics: { params: [], predicates: [] }, body: bodies[head] }),
    });
    assert.equal(printType(expander.expand(named(ping)), { name: () => 'List' }), 'List<_>');
  });
});
