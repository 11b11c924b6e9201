import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { ProgressBar } from '../../server/cli/progress';
import { crate, Sandbox, until, useSandboxes } from '../workspace/sandbox';

const CODE = `pub struct Meters(pub u32);
/// Goes twice as far.
pub fn double(length: Meters) -> Meters { Meters(length.0 * 2) }
/// Clears \u001b[2J the screen.
pub fn hostile() {}`;

describe('the command line', () => {
  useSandboxes();
  const project = () => new Sandbox(crate('app', { code: CODE })).withStd();

  it('writes the promised keys as JSON', async () => {
    const box = project();
    const { status, stdout } = await box.cli(['search', 'Meters -> Meters', '--json', '--limit', '1']);
    const { query, error, results } = JSON.parse(stdout);
    assert.deepEqual([status, query, error, results.length], [0, 'Meters -> Meters', null, 1]);
    const expected = {
      path: 'app::double',
      trait: null,
      kind: 'function',
      crate: 'app',
      signature: 'fn double(length: Meters) -> Meters',
      match: 'exact',
      unstable: false,
      location: { file: box.path('src/lib.rs'), line: 3, column: 8 },
    };
    assert.deepEqual({ ...results[0], ...expected }, results[0]);
    assert.match(results[0].call, /double\(a0\)$/);
    assert.ok(Array.isArray(results[0].imports));
  });

  it('exits with 0, 1, 2 or 3', async () => {
    const box = project();
    const cases: [string[], number, RegExp][] = [
      [['search', '-> Meters'], 0, /app::double/],
      [['search', '--crate', 'app', '--', '-> Meters'], 0, /app::/],
      [['--version'], 0, /^\d+\.\d+\.\d+/],
      [['search', '"no_such_item"'], 1, /Nothing found/],
      [['search', 'double', '--crate', 'std'], 0, /^(?![^]*app::double)/],
      [['search', 'Vec<u8 ->'], 2, /error: .*\n {2}Vec<u8 ->\n +\^/],
      [['search', 'x', '--limit', 'many'], 2, /whole number/],
      [['search', 'x', '--project', 'absent'], 2, /no such folder/],
      [['search', 'u8', 'u16'], 2, /too many arguments/],
      [['search', '--colour'], 2, /unknown option/],
      [[], 2, /Usage/],
      [['search', 'x', '--no-std', '--no-project'], 3, /nothing could be indexed/],
    ];
    for (const [args, expected, pattern] of cases) {
      const { status, stdout, stderr } = await box.cli(args);
      assert.equal(status, expected, args.join(' '));
      assert.match(stdout + stderr, pattern);
    }
  });

  it('answers each piped query before the next is sent, errors included', async () => {
    const child = project().start(['search', '--json']);
    const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const ask = async (line: string) => (child.stdin.write(line), JSON.parse((await answers.next()).value));
    assert.equal((await ask('double\r\n')).results[0].path, 'app::double');
    assert.deepEqual(Object.keys((await ask('Vec<u8 ->\n')).error).sort(), ['end', 'message', 'start']);
    assert.equal((await ask('\n')).query, '');
    child.stdin.end();
    assert.deepEqual(await once(child, 'exit'), [0, null]);
  });

  it('shows people the signature, summary, costs and place, and no control character from a crate', async () => {
    const box = project();
    const { stdout } = await box.cli(['search', 'Meters -> Meters', '--explain', '--limit', '1']);
    assert.match(
      stdout,
      /^(app::)?double\(a0\).*\n {4}app::double\n {4}fn double\(length: Meters\) -> Meters\n {4}Goes twice as far\.\n[^]*cost -?\d[^]* {4}src.lib\.rs:3:8\n/,
    );
    const hostile = await box.cli(['search', '"hostile"']);
    assert.match(hostile.stdout, /Clears +\[2J the screen/);
    assert.ok(!hostile.stdout.includes('\u001b'));
    box.env.FORCE_COLOR = '1';
    assert.ok((await box.cli(['search', 'double'])).stdout.includes('\u001b[1mapp::double'));
  });

  it('searches std, and says what is missing, where there is no Cargo.toml', async () => {
    const { status, stderr } = await new Sandbox().withStd().cli(['search', 'Option::map']);
    assert.equal(status, 0);
    assert.match(stderr, /^warning: No Cargo\.toml was found for .*\n$/m);
  });

  it('reports each crate', async () => {
    const { stdout } = await project().cli(['index']);
    assert.match(
      stdout,
      /^ready +core \S+ +std +[\d,]+ items\n[^]*^ready +app 0\.1\.0 +workspace +\d+ items\n[\d,]+ items in 4 crates\n$/m,
    );
  });

  it('draws a progress bar that fits the terminal, and wipes it', async () => {
    let drawn = '';
    const terminal = Object.assign(new PassThrough(), { isTTY: true, columns: 40 });
    terminal.on('data', (data) => (drawn += data));
    const status = { busy: true, done: 1, total: 2, message: 'Documenting a_crate_with_a_long_name' };
    const bar = new ProgressBar(terminal as never, () => status as never, true);
    bar.changed();
    await until('it is drawn', () => drawn);
    bar.finish();
    assert.match(drawn, /█{12}[^█░]*░{12}\S* 1\/2 Documentin\r/);
  });
});
