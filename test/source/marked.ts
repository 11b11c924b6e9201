import { join } from 'node:path';
import type { CodeEdit } from '../../server/protocol';
import { loadParser, SourceFile } from '../../server/source/syntax';

/** Call inside a `describe`. */
export function useParser() {
  before(() => loadParser(join(__dirname, '..', '..', 'dist')));
}

/** Rust code in which `‸` marks the caret, or `«` and `»` a selection. */
export function marked(code: string, path?: string) {
  const start = code.search(/[‸«]/);
  const end = code.includes('»') ? code.indexOf('»') - 1 : start;
  return { file: new SourceFile(code.replace(/[‸«»]/g, ''), path), range: { start, end } };
}

/** The text after an edit. `stop` says how a tab stop is shown. */
export function applied(text: string, edit: CodeEdit, stop = (name: string) => `⟨${name}⟩`) {
  const code = edit.parts.map((part) => (typeof part === 'string' ? part : stop(part.stop))).join('');
  return [...edit.useLines, { ...edit, text: code }]
    .sort((a, b) => a.start - b.start)
    .reduceRight((whole, { start, end, text }) => whole.slice(0, start) + text + whole.slice(end), text);
}

/** An insertion from code in which `a0`, `a1` and so on are the inputs, and `…` is a gap. */
export function insertionOf(code: string, ...imports: string[]) {
  const pieces = code.split(/(\ba\d\b|…)/);
  const parts = pieces.map((piece, at) => {
    if (at % 2 === 0) return piece;
    if (piece === '…') return { name: 'gap' };
    const tight = /^([.?[]| as | [-+] )/.test(pieces[at + 1]) || /[&*]$/.test(pieces[at - 1]);
    return { name: piece, input: Number(piece[1]), tight };
  });
  return { parts: parts.filter((part) => part !== ''), imports };
}
