import assert from 'node:assert/strict';
import { Fixture } from './fixture';

const MINE = `pub struct Bait; pub fn spring_trap(bait: Bait) -> Bait { bait }`;

describe('ranking', () => {
  const fixture = Fixture.use([{ name: 'mine', code: MINE }]);

  it('holds back what fits any query', () => {
    assert.equal(fixture.find('Bait -> Bait')[0], 'spring_trap');
    assert.equal(fixture.find('Vec<String> -> usize')[0], 'Vec::len');
    assert.equal(fixture.find('String -> &str')[0], 'String::as_str');
    assert.equal(fixture.find('T -> Option<T>')[0], 'Option::Some');
    assert.equal(fixture.find('T -> Result<T, E>')[0], 'Result::Ok');
    const noise = ['transmute', 'transmute_copy', 'zeroed', 'Result::Err', 'Option::expect', 'Add::add', 'ready'];
    for (const query of [
      '&str -> Vec<char>',
      'u32 -> Duration',
      'Bait -> Bait',
      '&Path -> String',
      '&str -> Result<Bait>',
    ]) {
      assert.deepEqual(
        fixture
          .find(query)
          .slice(0, 10)
          .filter((each) => noise.includes(each)),
        [],
        query,
      );
    }
  });

  it('puts plain conversions before other functions of the same type', () => {
    const [first, second] = fixture.search('&str -> String').results;
    const spellings = [first, ...first.spellings].map(({ call }) => call);
    assert.deepEqual(spellings.sort(), ['String::from(a0)', 'a0.into()', 'a0.to_owned()', 'a0.to_string()']);
    assert.ok(first.confidence > second.confidence);
  });

  it('finds within its budget what takes rustdoc minutes', () => {
    const { results, exhausted } = fixture.search('Result<T, E>, (E -> U), (T -> U) -> U');
    assert.deepEqual([results[0].path, exhausted], ['std::result::Result::map_or_else', false]);
  });

  it('says so when the budget runs out, and still answers', () => {
    const { results, exhausted } = fixture.search('_, _, _ -> _');
    assert.deepEqual([exhausted, results.length > 0], [true, true]);
  });

  it('does not fill the screen with one method of every number type', () => {
    const names = fixture.search('-> Option<usize>', { limit: 10 }).results.map(({ name }) => name);
    assert.ok(new Set(names).size >= 8, names.join());
  });

  it('follows words, a pasted name and a given bound', () => {
    assert.equal(fixture.find('&str -> &str // leading whitespace')[0].startsWith('str::trim'), true);
    assert.equal(fixture.find('&[u8] -> Option<&u8> // minimum')[0], 'iter min');
    assert.ok(fixture.find('pub fn trim_end(text: &str) -> &str {').every((each) => each.includes('trim_end')));
    assert.equal(fixture.find('fn my_letters(text: &str) -> Vec<char>')[0], 'chars collect');
    assert.equal(fixture.find('Option<T> -> T where T: Default')[0], 'Option::unwrap_or_default');
  });

  it('lifts what the user has picked', () => {
    const place = (picks) => fixture.find('&str -> String', { picks }).indexOf('str::to_lowercase');
    assert.ok(place({ 'str::to_lowercase': 3 }) < place({}));
  });

  it('sinks unstable items, or leaves them out', () => {
    const stability = (params) => fixture.search('Duration -> f64', params).results.map(({ unstable }) => unstable);
    assert.ok(stability({}).includes(true));
    assert.ok(!stability({ unstable: false }).includes(true));
  });

  it('lists a nightly near miss beside an answer only if many rows are asked for', () => {
    const lists = (limit) => fixture.find('i64 -> Option<usize>', { limit }).includes('i64::steps_between');
    assert.deepEqual([lists(50), lists(200)], [false, true]);
  });

  it('explains an order by costs that add up to it', () => {
    const totals = fixture
      .search('&str -> String', { explain: true })
      .results.map(({ costs }) => Object.values(costs).reduce((a, b) => a + b));
    assert.ok(
      totals.length > 5 && totals.every((total, at) => at === 0 || total > totals[at - 1] - 0.1),
      totals.join(),
    );
  });

  it('answers a hopeless query with simpler queries, and with no row that ignores an input', () => {
    const { results, suggestions } = fixture.search('Duration, Bait -> u128');
    assert.deepEqual(results, []);
    assert.deepEqual(suggestions[0], { query: 'Duration -> u128', reason: 'without `Bait`' });
  });

  it('lists only functions without inputs for `() -> T`', () => {
    const signatures = fixture.search('() -> String').results.map(({ signature }) => signature);
    assert.ok(signatures.length > 0);
    assert.deepEqual(
      signatures.filter((signature) => !signature.includes('()')),
      [],
    );
  });

  it("keeps to an array's length", () => {
    const found = fixture.find('[u8; 4] -> u64');
    assert.ok(!found.includes('u64::from_le_bytes'), found.join());
  });

  it('asks of a generic type a bound that its user could write', () => {
    const first = (query) => fixture.search(query).results.map(({ code, needs }) => [code, needs])[0];
    assert.deepEqual(first('&[T], &T -> Option<usize>'), ['a0.iter().position(|x| x == a1)', ['T: PartialEq<T>']]);
    assert.deepEqual(first('Vec<T> -> HashSet<T>'), ['a0.into_iter().collect()', ['T: Eq', 'T: Hash']]);
    assert.deepEqual(first('&[T] -> Option<&T> // max'), ['a0.iter().max()', ['T: Ord']]);
  });

  const UNWANTED = [
    ['takes no write lock to read', '&RwLock<Vec<u8>> -> usize', /write/, 'a0.read().unwrap().len()'],
    [
      'changes what was lent for that',
      '&mut HashMap<String, Vec<PathBuf>>, String, PathBuf -> ()',
      /^a2/,
      'a0.entry(a1).or_default().push(a2)',
    ],
    ['takes no `&mut` to read', '&mut BufReader<File> -> io::Result<File>', /get_mut/, 'a0.get_ref().try_clone()'],
    [
      'offers only the likeliest size',
      '&HashMap<u8, HashSet<u8>>, &u8 -> Option<usize>',
      /capacity/,
      'a0.get(a1).map(HashSet::len)',
    ],
    [
      'keeps to the pair of calls that people write',
      '&Path -> io::Result<BufWriter<File>>',
      /open/,
      'File::create(a0).map(BufWriter::new)',
    ],
    ['does not take a path for a list', '&[PathBuf], &Path -> bool', /\.eq\(/, 'a0.iter().any(|x| x == a1)'],
    ['makes no long way only to end in `Some`', '&Path, &Path, &Path -> Option<PathBuf>', /^Some/, undefined],
    ['makes no guess where the word names a function', '&Path -> io::Result<File> // append', /File::/, undefined],
    ['does not take a `Box` for an error', 'u32 -> Option<Box<u32>>', /unwrap/, 'Some(Box::new(a0))'],
    ['builds a type layer by layer', 'String -> Arc<Mutex<String>>', /unwrap/, 'Arc::new(Mutex::new(a0))'],
    [
      "asks of a pointer's content before its count",
      '&Arc<AtomicUsize> -> usize',
      /unwrap/,
      'a0.load(Ordering::Relaxed)',
    ],
    ['reads a cell before it empties it', '&Rc<RefCell<String>> -> String', /borrow_mut/, 'a0.borrow().to_string()'],
    ['coerces only what can be coerced', 'String -> Pin<dyn Display>', /./, undefined],
    ['makes no trait object of a type that lacks the trait', 'u8 -> Box<dyn io::Write>', /Box::new\(a0\)/, undefined],
    ['keeps the fraction of a quotient', 'u64, u64 -> f64 // divide', /from_bits|\) as/, 'a0 as f64 / a1 as f64'],
    ['parses no whole path as a number', '&Path -> u64', /parse/, 'a0.metadata().unwrap().len()'],
    [
      'wraps an element, and casts it to no size',
      '&mut BinaryHeap<Reverse<u64>>, u64 -> ()',
      /as usize/,
      'a0.push(Reverse(a1))',
    ],
  ];
  for (const [title, query, unwanted, first] of UNWANTED) {
    it(title, () => {
      const found = fixture.code(query);
      assert.deepEqual([found[0], found.filter((code) => unwanted.test(code))], [first, []]);
    });
  }

  it('starts from a constant that people use as soon as from a constructor', () =>
    assert.match(fixture.code('u64 -> SystemTime').slice(0, 3).join(), /UNIX_EPOCH \+ Duration::from_secs/));

  it('collects a path before it glues its pieces', () =>
    assert.equal(fixture.code('&[&str] -> PathBuf')[0], 'a0.iter().collect()'));

  it('changes no temporary for the sake of a flag', () =>
    assert.doesNotMatch(fixture.code('&Path, &str -> bool // extension').join(), /pop/));

  it('makes a borrowed argument owned, though the result does not name its type', () => {
    const query = '&mpsc::Sender<String>, &str -> Result<(), mpsc::SendError<String>>';
    assert.deepEqual(fixture.code(query), ['a0.send(a1.to_owned())']);
  });

  describe('with words', () => {
    it('keeps a row whose main step has one of several words', () => {
      const found = fixture.code('&HashSet<u8>, &HashSet<u8> -> Vec<u8> // stale entries difference');
      assert.match(found[0], /^a0\.difference\(a1\)/);
      assert.equal(fixture.code('&str, char -> &str // trim trailing slash')[0], 'a0.trim_end_matches(a1)');
    });

    it('asks whether the call that the words name has worked', () =>
      assert.deepEqual(fixture.code('&mpsc::SyncSender<u8>, u8 -> bool // try send').sort(), [
        'a0.try_send(a1).is_err()',
        'a0.try_send(a1).is_ok()',
      ]));

    it('prefers the last step that has the word, though an earlier one has it too', () => {
      const found = fixture.code('&fs::Metadata -> bool // is file');
      assert.deepEqual(
        found.filter((code) => !code.includes('is_file')),
        [],
      );
    });

    it('leaves out a row that lacks a word which another has', () => {
      assert.deepEqual(fixture.code('[u8; 8] -> u64 // little endian'), ['u64::from_le_bytes(a0)']);
      assert.deepEqual(fixture.code('&BTreeMap<u8, u8> -> Option<(&u8, &u8)> // smallest'), ['a0.first_key_value()']);
    });

    it('leaves out a longer expression that has only some of them', () =>
      assert.ok(!fixture.code('&[i32] -> Vec<i32> // sorted copy').includes('a0.iter().copied().collect()')));

    it('searches longer before it says that nothing has them', () =>
      assert.equal(
        fixture.code('&str -> Vec<u32> // digits')[0],
        'a0.chars().filter_map(|x| x.to_digit(10)).collect()',
      ));

    it('does not guess among rows that all lack them, and offers the query without them', () => {
      const { results, note, suggestions } = fixture.search('&str -> String // zzyzx');
      assert.deepEqual([results, suggestions.map(({ query }) => query)], [[], ['&str -> String']]);
      assert.match(note, /your words/);
    });

    it('gives the row that the types settle on, and says that it lacks them', () => {
      const { results, note } = fixture.search('show:doubtful Duration -> f64 // zzyzx');
      assert.deepEqual(
        results.map(({ call }) => call),
        ['a0.as_secs_f64()'],
      );
      assert.match(note, /only fit your types/);
    });
  });

  it('names a type that does not exist', () => {
    assert.deepEqual(fixture.search('u8 -> Zzyzx<u8>').error, {
      message: 'No type or trait is called `Zzyzx`',
      start: 6,
      end: 11,
    });
  });
});

describe('ranking without std', () => {
  const code = `
pub struct Bait; pub struct Noise;
pub trait Lure { fn cast<R>(self) -> R; } impl<T> Lure for T { fn cast<R>(self) -> R { todo!() } }
pub fn fish(bait: Bait) -> Result<u8, ()> { Ok(0) }
pub fn splash(bait: Bait) -> Noise { Noise }
pub fn shout(words: impl std::fmt::Display) -> Noise { Noise }
#[derive(Debug)] pub struct Float;
pub fn whisper(words: impl std::fmt::Debug) -> Noise { Noise }`;
  const fixture = Fixture.use([{ name: 'mine', code }], { withStd: false });

  it('takes a `Result` whose arguments are not known', () => assert.equal(fixture.find('Bait -> Result')[0], 'fish'));

  it("takes a type to have only those of std's traits that it has an impl of", () => {
    const found = (query) => fixture.find(query).filter((name) => ['splash', 'shout', 'whisper'].includes(name));
    assert.deepEqual([found('Bait -> Noise'), found('Float -> Noise')], [['splash'], ['whisper']]);
  });
});
