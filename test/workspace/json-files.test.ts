import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { crate, indexedIn, problemCodes, reasonOf, Sandbox, states, useSandboxes } from './sandbox';

const ONLY = ['--no-project', '--rustdoc-json'];

function documented(code = '') {
  const box = new Sandbox(crate('given', { code }));
  document(box);
  return { box, json: readFileSync(box.path('target/doc/given.json'), 'utf8') };
}

function document(box: Sandbox) {
  box.env.RUSTC_BOOTSTRAP = '1';
  box.run('rustdoc', [
    'src/lib.rs',
    '--crate-name=given',
    '-Zunstable-options',
    '--output-format=json',
    '-otarget/doc',
  ]);
}

/** Node 20 cannot compress with zstd, so this stores the bytes as they are, in blocks of 64 KiB. */
function zstdFrame(bytes: Buffer) {
  const parts = [Buffer.from('28b52ffd0038', 'hex')];
  for (let at = 0; at < bytes.length; at += 2 ** 16) {
    const block = bytes.subarray(at, at + 2 ** 16);
    const header = Buffer.alloc(3);
    header.writeUIntLE(block.length * 8 + Number(at + block.length === bytes.length), 0, 3);
    parts.push(header, block);
  }
  return Buffer.concat(parts);
}

describe('ready-made rustdoc JSON', () => {
  useSandboxes();

  it('is read from a folder, finds its sources, and is read again only when it changes', async () => {
    const { box } = documented();
    const [found] = await box.find('in_given', ...ONLY, 'target/doc');
    assert.deepEqual(found.location, { file: box.path('src/lib.rs'), line: 1, column: 8 });
    assert.deepEqual(indexedIn((await box.index(...ONLY, 'target/doc')).log), []);
    box.write({ 'src/lib.rs': 'pub fn changed() {}' });
    document(box);
    assert.deepEqual(await box.paths('changed', ...ONLY, 'target/doc'), ['given::changed']);
  });

  it('gives the same result however it was saved', async () => {
    const { box, json } = documented();
    const forms = {
      'packed.json.gz': gzipSync(json),
      'folder/packed.json.zst': zstdFrame(Buffer.from(json)),
      'pretty.json': JSON.stringify(JSON.parse(json), null, 2),
      'marked.json': `\uFEFF${json}`,
      'wide.json': Buffer.from(`\uFEFF${json}\r\n`, 'utf16le'),
    };
    box.write(forms);
    const facts = async (file: string) =>
      (await box.find('in_given', ...ONLY, file)).map(({ path, signature, location }) => ({
        path,
        signature,
        location,
      }));
    const expected = await facts('target/doc/given.json');
    assert.equal(expected.length, 1);
    for (const name of Object.keys(forms)) assert.deepEqual(await facts(name.split('/')[0]), expected, name);
  });

  it("does not lead into the user's sources when it is of another crate or version", async () => {
    const { box, json } = documented();
    box.write({ 'other.json': json.replace('"crate_version":null', '"crate_version":"9.0.0"') });
    assert.equal((await box.find('in_given', ...ONLY, 'other.json'))[0].location, null);
    box.write(crate('mine'));
    assert.equal((await box.find('in_given', ...ONLY, 'target/doc'))[0].location, null);
  });

  it('shows a function as const only where format 59 says that this is stable', async () => {
    const { box, json } = documented('pub const fn early() {} pub const fn ready() {}');
    const marked = (name: string, level: string) => `"name":"${name}","const_stability":{"level":"${level}"}`;
    box.write({
      'new.json': json
        .replace('"name":"early"', marked('early', 'unstable'))
        .replace('"name":"ready"', marked('ready', 'stable')),
    });
    const signatureOf = async (name: string) => (await box.find(name, ...ONLY, 'new.json'))[0].signature;
    assert.deepEqual([await signatureOf('early'), await signatureOf('ready')], ['fn early()', 'const fn ready()']);
  });

  it('names each file that it cannot use, and searches the rest', async () => {
    const { box, json } = documented();
    box.write({
      'files/given.json': json,
      'files/cut.json': json.slice(0, 3000),
      'files/other.json': '{"name": "x"}',
      'files/old.json': json.replace(/"format_version":\d+/, '"format_version":30'),
    });
    const status = await box.index(...ONLY, 'files', '--rustdoc-json', 'absent.json');
    assert.deepEqual(states(status), { cut: 'failed', given: 'ready', old: 'failed', other: 'failed' });
    assert.match(reasonOf(status, 'cut'), /cut\.json/);
    assert.match(reasonOf(status, 'other'), /other\.json.*not rustdoc JSON/);
    assert.match(reasonOf(status, 'old'), /old\.json.*30/);
    assert.match(status.problems[0].message, /absent\.json: there is no such file/);
  });

  it('tries a newer format, with a note', async () => {
    const { box, json } = documented();
    box.write({ 'new.json': json.replace(/"format_version":\d+/, '"format_version":999') });
    const status = await box.index(...ONLY, 'new.json');
    assert.deepEqual([states(status), problemCodes(status)], [{ given: 'ready' }, ['rustdoc-format']]);
    assert.match(status.problems[0].message, /999/);
  });
});
