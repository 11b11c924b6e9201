import assert from 'node:assert/strict';
import fc from 'fast-check';
import { highlightSignature } from '../../media/highlight';
import { renderDocs } from '../../media/markdown';
import type { Tree } from '../../media/tree';

/** `p(a[href=x](text))`: unlike HTML, it cannot be mistaken for the text within it. */
function sketch(trees: Tree[]): string {
  return trees
    .map((node) => {
      if (typeof node === 'string') return node;
      if (node.tag === 'wbr') return '';
      const shown = Object.entries(node.attributes).filter(([name]) => /^(href|data-)/.test(name));
      return `${node.attributes.class ?? node.tag}${shown.map(([, value]) => `[${value}]`).join('')}(${sketch(node.children)})`;
    })
    .join('');
}

describe('docs in the panel', () => {
  const items = { '`Vec`': '1', '`vec`': '2', 'crate::Größe#a': '3', Some: '4' };
  const base = 'https://docs.rs/a/1.0.0/a/fn.f.html';
  const cases = [
    ['# Errors\n*a* `b`\nc', 'h3(Errors)p(em(a) code(b) c)'],
    ['- a\n- b', 'ul(li(a)li(b))'],
    ['|a|\n|-|\n|b|', 'table(thead(tr(th(a)))tbody(tr(td(b))))'],
    ['```no_run\n# use a;\n#[x] let\n## b\n```', 'pre(code(#[x] keyword(let)\n# b))'],
    ['```text\n# let\n```', 'pre(code(# let))'],
    ['[`Vec`] [`vec`] [other]', 'p(a[1](code(Vec)) a[2](code(vec)) [other])'],
    ['[a](crate::Größe#a) [b][`Vec`] [c]\n\n[c]: Some', 'p(a[3](a) a[1](b) a[4](c))'],
    ['[Some]\n\n[Some]: https://example.invalid/', 'p(a[https://example.invalid/](Some))'],
    [
      '[a](../b/index.html) [c](Unknown) [d](constructor)',
      'p(a[https://docs.rs/a/1.0.0/b/index.html](a) span(c) span(d))',
    ],
    ['<code>[Some]\\(T)</code> Vec<T>', 'p(code(a[4](Some)(T)) Vec<T>)'],
    ['<div class="warning">\n\nCare<!-- x -->\n\n</div>', 'p()p(Care)p()'],
    ['<script>alert(1)</script> <b onclick=x>', 'p(<script>alert(1)</script> <b onclick=x>)'],
    [
      '[a](command:x) [b](JavaScript:x) <vscode:x> [c](data:text/html,a.html)',
      'p(span(a) span(b) span(vscode:x) span(c))',
    ],
    ['![a](https://example.invalid/a.png)', 'p([image: a])'],
  ];
  for (const [markdown, expected] of cases) {
    it(`show ${JSON.stringify(markdown)}`, () => assert.equal(sketch(renderDocs(markdown, { items, base })), expected));
  }

  it('never hold an active tag, attribute or address', () => {
    const pieces = [
      '[',
      '](',
      ')',
      ']',
      '!',
      '<',
      '>',
      '</',
      'a',
      'img',
      'code',
      'script',
      ' href=',
      ' onload=',
      '"',
      'command:x',
      'https://a',
      '.html',
      '\n\n',
      '`',
      '*',
      ': ',
      '&#106;avascript:',
    ];
    const isInert = (node: Tree) =>
      typeof node === 'string' ||
      (!/^(script|img|iframe|style|form|input|button|svg|object)$/.test(node.tag) &&
        Object.keys(node.attributes).every((name) => /^(class|href|title|role|tabindex|start|data-item)$/.test(name)) &&
        /^https?:/.test(node.attributes.href ?? 'https:') &&
        node.children.every(isInert));
    const documents = fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' });
    fc.assert(
      fc.property(documents, (parts) => renderDocs(parts.join(''), { items, base }).every(isInert)),
      { seed: 1, numRuns: 3000 },
    );
  });
});

describe('a signature in the panel', () => {
  it('has its types as links, and overlapping matches as one mark', () => {
    const tokens = [
      { start: 0, end: 2, role: 'keyword' },
      { start: 8, end: 11, role: 'type', query: 'std::vec::Vec' },
      { start: 12, end: 13, role: 'generic' },
    ] as const;
    const matched = [
      { start: 12, end: 13 },
      { start: 8, end: 14 },
    ];
    assert.equal(
      sketch(highlightSignature('fn f(a: Vec<T>)', [...tokens], matched)),
      'keyword(fn) f(a: mark(type[std::vec::Vec](Vec)<generic(T)>))',
    );
  });
});
