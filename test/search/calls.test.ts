import assert from 'node:assert/strict';
import { Fixture, label } from './fixture';
import { ZOO_CRATES } from './zoo';

describe('calls', () => {
  const fixture = Fixture.use(ZOO_CRATES);

  /** Each case is a query, a result, its call, and then its imports. */
  const writes = (cases) => {
    for (const [query, wanted, call, ...imports] of cases) {
      it(`${query}  is  ${call}`, () => {
        const result = fixture.result(query, wanted);
        assert.deepEqual([result.call, result.imports], [call, imports]);
      });
    }
  };
  const refuses = (cases) => {
    for (const [query, unwanted] of cases) {
      it(`${query}  has no call to  ${unwanted}`, () => {
        const { results } = fixture.search(query, { limit: 500 });
        assert.deepEqual(
          results.filter((each) => label(each) === unwanted && each.call !== null).map(({ call }) => call),
          [],
        );
      });
    }
  };

  describe('by the impl table', () => {
    writes([
      ['Animal -> String', 'ToString::to_string', 'a0.to_string()'],
      ['&Animal -> Tag', 'Tagged::tag', 'a0.tag()', 'zoo::Tagged'],
      ['&Animal -> f32', 'Weigh::kilos', 'a0.kilos()', 'zoo::Weigh'],
      ['Cage<Vec<u8>> -> Ticket', 'Cage::rank', 'a0.rank()'],
      ['&mut Vec<i32> -> ()', 'slice::sort', 'a0.sort()'],
      ['&Vec<String>, &str -> String', 'slice::join', 'a0.join(a1)'],
      ['Animal -> Receipt', 'ship', 'zoo::ship(a0)'],
      ['&Animal, (Id -> bool) -> Receipt', 'each', 'zoo::each(a0, a1)'],
      ['Id, u8 -> Ticket', 'Id::mul', 'a0 * a1'],
      ['&[u8], usize -> Option<&u8>', 'slice::get', 'a0.get(a1)'],
      ['&T -> String where T: Display', 'ToString::to_string', 'a0.to_string()'],
      ['I -> usize where I: DoubleEndedIterator', 'Iterator::count', 'a0.count()'],
    ]);
    refuses([
      ['Ticket -> String', 'ToString::to_string'],
      ['Cage<Vec<f64>> -> Ticket', 'Cage::rank'],
      ['&mut Vec<f64> -> ()', 'slice::sort'],
      ['Visitor -> Receipt', 'ship'],
      ['&Animal, FnOnce(Id) -> bool -> Receipt', 'each'],
      ['&[u8], usize -> Option<&[u16]>', 'slice::get'],
      ['&str -> Secret', 'forever'],
      ['u32 -> u64', 'transmute'],
      ['std::cmp::Ordering -> ()', 'fence'],
    ]);

    it('lists what needs a bound that the query left off, and says which', () => {
      const { call, reason } = fixture.result('&T -> String', 'ToString::to_string');
      assert.equal(call, null);
      assert.match(reason, /needs T: Display/);
    });
  });

  describe('by adapting', () => {
    writes([
      ['Vec<String> -> usize', 'Vec::len', 'a0.len()'],
      ['Cage<Animal> -> Legs', 'Animal::legs', 'a0.legs()'],
      ['Vec<Id> -> Ticket', 'count_all', 'zoo::count_all(&a0)'],
      ['[Id; 3] -> Ticket', 'count_all', 'zoo::count_all(&a0)'],
      ['Animal -> Receipt', 'weigh_any', 'zoo::weigh_any(&a0)'],
      ['&Id, u8 -> Ticket', 'Id::mul', '*a0 * a1'],
      ['&str, &mut Animal -> ()', 'Animal::rename', 'a1.rename(a0)'],
      ['String -> Result<Animal, Escape>', 'load', 'zoo::load(a0)'],
      ['&str -> Outcome<Id>', 'str::parse', 'a0.parse::<Id>()', 'zoo::Id'],
      ['&Animal -> Iterator<Id>', 'Animal::legs', 'a0.legs()'],
      ['Legs -> Vec<Id>', 'Iterator::collect', 'a0.collect()'],
      ['Id -> Animal', 'fetch', 'zoo::fetch(a0).await'],
      ['Id -> Future<Animal>', 'fetch', 'zoo::fetch(a0)'],
      ['&Animal -> Id', 'Animal::id', 'a0.id'],
      ['&Animal -> &String', 'Animal::name', '&a0.name'],
      ['Animal -> String', 'Animal::name', 'a0.name'],
      ['Animal -> Diet', 'Diet::Meat', 'Diet::Meat(a0)', 'zoo::Diet'],
      ['*const u8 -> Animal', 'Animal::from_raw', 'unsafe { Animal::from_raw(a0) }', 'zoo::Animal'],
      ['&Animal -> Ticket', 'Animal::match', 'a0.r#match()'],
      ['&Path -> io::Result<String>', 'read_to_string', 'fs::read_to_string(a0)', 'std::fs'],
      ['bool -> AtomicBool', 'AtomicBool::new', 'AtomicBool::new(a0)', 'std::sync::atomic::AtomicBool'],
      ['Rc<String> -> Weak<String>', 'Rc::downgrade', 'Rc::downgrade(&a0)', 'std::rc::Rc'],
    ]);
    refuses([
      ['&Animal, &str -> ()', 'Animal::rename'],
      ['Cage<Animal>, &str -> ()', 'Animal::rename'],
      ['&Animal -> String', 'Animal::name'],
    ]);

    it('says why a result fits', () => {
      assert.equal(
        fixture.result('Vec<String> -> Option<&String>', 'slice::first').reason,
        'T = String, through Deref to [String]',
      );
      assert.equal(
        fixture.result('u32 -> String', 'ToString::to_string').reason,
        'by the blanket impl of ToString, u32: Display',
      );
      assert.equal(fixture.result('&str -> Animal', 'load').reason, 'returns Result<Animal, Escape>');
    });
  });

  describe('from an open file', () => {
    const inZoo = () => ({ context: { file: fixture.fileOf('zoo') } });

    it('names its own crate `crate`, and may use what is private to it', () => {
      assert.equal(fixture.result('Ticket -> Secret', 'reveal', inZoo()).call, 'crate::reveal(a0)');
      const outside = fixture.result('Ticket -> Secret', 'reveal');
      assert.deepEqual([outside.call, outside.reachable], [null, false]);
    });

    it('marks and sinks an item of a crate that it does not depend on', () => {
      const results = fixture.search('-> Tag').results.filter(({ trait }) => !trait);
      assert.deepEqual(results.map((each) => [label(each), each.reachable]).at(-1), ['internal', false]);
    });

    it('takes an ambiguous name for what it imports', () => {
      const first = (imports) => fixture.search('Ordering -> bool', { context: { imports } }).results[0].path;
      assert.match(first(['std::cmp::Ordering']), /^std::cmp::Ordering::/);
      assert.match(first(['std::sync::atomic::Ordering']), /atomic/);
    });

    it("names a receiver's gap after its type, not after a trait", () => {
      const { insertion } = fixture.result('Animal -> String', 'ToString::to_string', { rich: true });
      assert.equal(insertion.parts[0].name, 'animal');
    });

    it('leaves gaps for what the query does not give', () => {
      const { insertion } = fixture.result('&mut Animal ->', 'Animal::rename', { rich: true });
      assert.deepEqual(JSON.parse(JSON.stringify(insertion.parts)), [
        { name: 'animal', input: 0, tight: true },
        '.rename(',
        { name: 'name' },
        ')',
      ]);
    });
  });
});
