import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { Engine } from '../../server/engine';
import { holeProblem, holesIn } from '../../server/source/holes';
import { insertResult } from '../../server/source/insert';
import { findMismatches } from '../../server/source/mismatches';
import { contextAt, siteAt } from '../../server/source/site';
import { subjectAt } from '../../server/source/subject';
import { SourceFile } from '../../server/source/syntax';
import { applied, insertionOf, useParser } from './marked';

const SEED = Number(process.env.RUST_TYPE_SEARCH_TEST_SEED ?? 1);
const SAMPLE = readFileSync(join(__dirname, 'sample.rs'), 'utf8').replaceAll('\r\n', '\n');
const INSERTIONS = [
  insertionOf('a0.to_string()'),
  insertionOf('Duration::from_secs(a0)', 'std::time::Duration'),
  insertionOf('a0 as f64'),
  insertionOf('&a0'),
  insertionOf('a0 + a1'),
  insertionOf('a0.parse::<u8>()?'),
  insertionOf('a0.iter().filter(|x| …).count()'),
  insertionOf('{ let mut v = a0; v.sort(); v }'),
  insertionOf('Größe { wert: a0 }', 'crate::maße::Größe'),
  insertionOf('Instant::now()', 'std::time::Instant'),
];

/** rustc's syntax errors in each text. Under a false `cfg`, code is parsed and nothing more. */
function syntaxErrors(texts: string[]) {
  const input = texts.map((text, at) => `#[cfg(any())] mod case${at} {\n${text}\n}`).join('\n');
  const cwd = mkdtempSync(join(tmpdir(), 'rts-parse-'));
  const args = ['--edition=2021', '--crate-type=lib', '--emit=metadata', '--cap-lints=allow', '-'];
  const { status, stderr } = spawnSync('rustc', args, { input, cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
  rmSync(cwd, { recursive: true });
  return status === 0 ? '' : stderr;
}

describe('edits at random places', () => {
  useParser();
  const engine = new Engine([]);

  for (const [name, text] of Object.entries({ LF: SAMPLE, CRLF: SAMPLE.replaceAll('\n', '\r\n') })) {
    it(`leave Rust that rustc parses, and lose no text, or are refused (${name})`, () => {
      const file = new SourceFile(text);
      const tokens = file.root.descendants().filter(({ children }) => children.length === 0);
      const caret = fc.nat(text.length).map((at) => ({ start: at, end: at }));
      const selection = fc
        .tuple(fc.nat(tokens.length - 9), fc.nat(8))
        .map(([first, more]) => ({ start: tokens[first].start, end: tokens[first + more].end }));
      const cases = fc.sample(
        fc.tuple(fc.oneof({ arbitrary: caret, weight: 3 }, selection), fc.constantFrom(...INSERTIONS)),
        {
          seed: SEED + text.length,
          numRuns: 1500,
          unbiased: true,
        },
      );
      const results = cases.flatMap(([range, insertion]) => {
        const site = siteAt(file, range);
        const answer = site && insertResult({ site, query: '', insertion, inferred: new Map() }, engine);
        if (!answer || !('edit' in answer)) return [];
        const after = applied(text, answer.edit, () => 'stop');
        if (site.kind === 'value') assert.ok(answer.edit.parts.join('').includes(site.node.text), after);
        if (name === 'CRLF') assert.doesNotMatch(after, /[^\r]\n|\r[^\n]/);
        return after;
      });
      assert.ok(results.length > 300, `only ${results.length} edits were made`);
      assert.equal(syntaxErrors(results), '');
      assert.notEqual(syntaxErrors([text.replace('=', '= =')]), '');
    });
  }

  it('give the same tree whether a long file is parsed anew or from its earlier version', () => {
    const shape = (file: SourceFile) =>
      file.root
        .descendants()
        .map(({ type, start, end }) => `${type} ${start} ${end}`)
        .join();
    let file = new SourceFile(SAMPLE.repeat(5));
    for (const which of fc.sample(fc.nat(4), { seed: SEED, numRuns: 10 })) {
      const at = [...file.text.matchAll(/let total = /g)][which].index;
      const text = `${file.text.slice(0, at)}drop("é🦀");\n${file.text.slice(at)}`;
      const earlier = file;
      file = new SourceFile(text, undefined, earlier);
      assert.equal(shape(file), shape(new SourceFile(text)));
      assert.equal(shape(earlier), shape(new SourceFile(earlier.text)));
    }
  });

  it('never throw, whatever is cut out of the file', () => {
    const offset = fc.nat(SAMPLE.length);
    const property = fc.property(offset, fc.nat(60), fc.integer({ min: -20, max: 20 }), (cut, length, away) => {
      const file = new SourceFile(SAMPLE.slice(0, cut) + SAMPLE.slice(cut + length));
      const range = { start: Math.max(0, cut + away), end: Math.max(0, cut + away) };
      subjectAt(file, range);
      contextAt(file.nodeAt(range));
      for (const site of holesIn(file, { start: 0, end: file.text.length })) holeProblem(site, 'u8', new Map());
      const { start, end } = file.tokenAt(range.start) ?? range;
      findMismatches(file, [{ start, end, source: 'rust-analyzer', message: 'expected u8, found u16', related: [] }]);
      const site = siteAt(file, range);
      if (site) insertResult({ site, query: 'u8 -> u8', insertion: INSERTIONS[1], inferred: new Map() }, engine);
    });
    fc.assert(property, { seed: SEED, numRuns: 400, unbiased: true });
  });
});
