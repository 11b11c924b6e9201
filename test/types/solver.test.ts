import assert from 'node:assert/strict';
import { link } from '../../server/index/knowledge';
import { variable } from '../../server/types/inference';
import { binding, bound, equal, named, NO_TERMS, predicate, Tag, Term } from '../../server/types/term';
import { Fixture } from '../search/fixture';

const CODE = `
pub trait Shiny {} pub trait Gleams: Shiny {} pub trait Holder { type Held; } pub trait Takes<T> {} pub trait Packed {}
pub struct Gold; pub struct Mud; pub struct Bag<T>(T);
impl Shiny for Gold {} impl<T: Shiny> Shiny for Bag<T> {} impl<T> Holder for Bag<T> { type Held = T; }
impl Takes<Gold> for Gold {} impl Takes<Gold> for Mud {} impl Takes<Mud> for Mud {}
impl<T: Packed> Packed for Bag<T> {} impl Packed for Gold {}`;

describe('the solver', () => {
  const fixture = Fixture.use([{ name: 'mine', code: CODE }], { withStd: false });
  let solver;
  let head;
  before(() => {
    const knowledge = link(fixture.entries);
    solver = knowledge.solver;
    head = (name) => knowledge.index.typesNamed(name)[0].head;
  });
  const type = (name, ...args) => named(head(name), args);
  const trait = (name, ...args) => bound(head(name), args);
  const T = new Term(Tag.Rigid, 0, 'T', NO_TERMS);

  it("proves a goal through an impl's own bounds", () => {
    const holds = (inner) => solver.holds(type('Bag', type('Bag', type(inner))), trait('Shiny'));
    assert.deepEqual([holds('Gold'), holds('Mud')], [true, false]);
  });

  it('infers from an impl only where no other could apply', () => {
    const inferred = (self) =>
      solver.scoped(() => {
        const taken = solver.inference.fresh();
        solver.settle([predicate(type(self), trait('Takes', taken))]);
        return solver.inference.resolve(taken);
      });
    assert.ok(equal(inferred('Gold'), type('Gold')));
    assert.equal(inferred('Mud').tag, Tag.Variable);
  });

  it('gives up on a goal that is too deep, and calls it neither true nor false', () => {
    const nested = (depth) => (depth ? type('Bag', nested(depth - 1)) : type('Gold'));
    const ask = (depth) => [
      solver.holds(nested(depth), trait('Packed')),
      solver.mayHold(nested(depth), trait('Packed')),
    ];
    assert.deepEqual(
      [ask(40), ask(3)],
      [
        [false, true],
        [true, true],
      ],
    );
  });

  it('works out associated types', () => {
    const bag = type('Bag', type('Mud'));
    assert.ok(equal(solver.project(bag, head('Holder'), 'Held'), type('Mud')));
    assert.equal(solver.project(type('Gold'), head('Holder'), 'Held'), undefined);
    const projection = new Term(Tag.Projection, 0, 'Held', [bag, trait('Holder')]);
    assert.ok(equal(solver.normalize(type('Bag', projection)), bag));
  });

  it("takes a query's bounds, and their supertraits, as true in its session only", () => {
    const isShiny = () => solver.holds(type('Bag', T), trait('Shiny'));
    const assumptions = [predicate(T, trait('Gleams'))];
    assert.deepEqual([solver.session({ variableCount: 0, assumptions }, isShiny), isShiny()], [true, false]);
  });

  it('undoes what a scope binds and makes, even if it throws', () => {
    solver.session({ variableCount: 1, assumptions: [] }, () => {
      const goal = predicate(type('Bag', type('Gold')), trait('Holder', binding('Held', variable(0))));
      const work = () => {
        solver.inference.fresh();
        solver.settle([goal]);
        assert.ok(equal(solver.inference.resolve(variable(0)), type('Gold')));
        throw new Error('stopped');
      };
      assert.throws(() => solver.scoped(work), /stopped/);
      assert.deepEqual([solver.inference.resolve(variable(0)), solver.inference.variableCount], [variable(0), 1]);
    });
    assert.equal(solver.inference.variableCount, 0);
  });

  it('refuses a session inside another', () => {
    const premises = { variableCount: 1, assumptions: [] };
    assert.throws(() => solver.session(premises, () => solver.session(premises, () => {})), /inside another/);
  });
});
