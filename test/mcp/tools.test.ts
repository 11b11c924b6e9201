import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { contributes } from '../../package.json';
import { crate, DIST, isRunning, pidIn, Sandbox, stallBuild, until, useSandboxes } from '../workspace/sandbox';
import { connect } from './client';

const CODE = `#[derive(Default)] pub struct Meters(pub u32);
/// Goes twice as far.
///
/// Overflows like any \`u32\`.
pub fn double(length: Meters) -> Meters { Meters(length.0 * 2) }
`;

describe('the MCP server', () => {
  useSandboxes();
  const project = () => new Sandbox(crate('app', { code: CODE })).withStd();

  it('searches and reads docs, names the cause of bad arguments, and follows edits', async () => {
    const box = project();
    const { client, ask, refusal, whenIndexed } = await connect(box);
    const { tools } = await client.listTools();
    assert.equal(
      tools.find(({ name }) => name === 'search')?.description,
      contributes.languageModelTools[0].modelDescription,
    );
    await whenIndexed();

    assert.match(
      await ask('search', { query: 'Meters -> Meters', limit: 1 }),
      /^- (app::)?double\(a0\)\n[^]*app::double: fn double\(length: Meters\) -> Meters\n {2}Goes twice as far\.$/m,
    );
    assert.doesNotMatch(await ask('search', { query: 'Meters -> Meters', file: 'src/lib.rs' }), /^- app::|use app/m);
    assert.match(
      await ask('docs', { path: 'double' }),
      /^app::double \(function in app\)\nfn double\(.*\nSource: .*lib\.rs:5\n\nGoes twice as far\.\n\nOverflows/,
    );
    assert.match(await ask('docs', { path: 'alloc::vec::Vec::retain' }), /^std::vec::Vec::retain \(method/);

    assert.match(
      await ask('impls', { trait: 'Default', type: 'Meters' }),
      /^- impl Default for Meters {2}\/\/ .*app::Meters$/,
    );
    assert.match(await ask('impls', { type: 'Meters' }), /^- impl Default for Meters[^]*^Blanket impls:\n- impl</m);
    assert.match(await ask('impls', { trait: 'Default', limit: 3 }), /^(- impl.* Default for .*\n){3}There are more/);

    const refusals: [string, object, RegExp][] = [
      ['search', {}, /query/],
      ['search', { query: ' ' }, /query/],
      ['search', { query: 'u8', limit: 0 }, /limit/],
      ['search', { query: 'u8', limt: 3 }, /limt/],
      ['search', { query: 'Vec<u8 ->' }, /^Bad query\. Column \d+: /],
      ['search', { query: 'u8', crate: 'absent' }, /crate absent cannot be searched/],
      ['search', { query: 'u8', file: 'src/absent.rs' }, /no file .*absent\.rs/],
      ['impls', {}, /trait.*type/],
      ['impls', { trait: 'Vec<' }, /^Bad query/],
      ['docs', { path: 'Vec<u8>::push' }, /without type arguments/],
      ['docs', { path: 'app::doubel' }, /no item app::doubel\. The nearest are app::double/],
      ['docs', { path: 'Meters::push' }, /no item Meters::push/],
    ];
    for (const [tool, args, cause] of refusals) assert.match(await refusal(tool, args), cause);

    box.write({ 'src/lib.rs': `${CODE}pub fn halve(length: Meters) -> Meters { Meters(length.0 / 2) }` });
    const edited = await ask('search', { query: 'Meters -> Meters' });
    assert.match(edited, /halve\(a0\)|^Note: The project is still being indexed/);
    await whenIndexed();
    assert.match(await ask('docs', { path: 'halve' }), /^app::halve/);

    box.write({ 'src/lib.rs': 'pub fn broken(' });
    await whenIndexed();
    assert.match(await ask('docs', { path: 'halve' }), /^Note: [^]*unclosed delimiter[^]*^app::halve/m);
  });

  it('answers from std while the project is indexed, and says so', async () => {
    const box = project();
    const pidFile = stallBuild(box);
    const { ask, whenIndexed } = await connect(box);
    await pidIn(pidFile);
    const early = await ask('search', { query: '&str -> Vec<char>' });
    assert.match(early, /^Note: The project is still being indexed: only std was searched[^]*^- a0\.chars\(\)/m);
    rmSync(pidFile);
    await whenIndexed();
    assert.match(await ask('docs', { path: 'Meters' }), /^app::Meters \(struct/);
  });

  it('ends, and ends cargo, when its input is closed', async () => {
    const box = project();
    const pidFile = stallBuild(box);
    const server = box.start(['mcp']);
    const script = await pidIn(pidFile);
    server.stdin.end();
    assert.deepEqual(await once(server, 'exit'), [0, null]);
    await until('the build script has ended', () => !isRunning(script));
  });

  it('keeps the SDK out of the bundle that a search loads', () => {
    const hasSdk = (bundle: string) => readFileSync(join(DIST, bundle), 'utf8').includes('@modelcontextprotocol/core/');
    assert.deepEqual([hasSdk('cli.js'), hasSdk('mcp.js')], [false, true]);
  });
});
