// Takes the place of rust-analyzer's extension, which no package registry has. The texts are in the form that
// rust-analyzer 1.96 and rustc give them, and the diagnostics' codes as that extension shows them.
const vscode = require('vscode');

const HOVERS = {
  receipts: '\n```rust\nlet mut receipts: Vec<PathBuf, Global>\n```\n\n---\n\nneeds Drop',
  len: '\n```rust\nalloc::vec::Vec\n```\n\n```rust\nimpl<T, A> Vec<T, A>\npub const fn len(&self) -> usize\nwhere\n    // Bounds from impl:\n    A: Allocator,\n```\n\n---\n\n`T` = `PathBuf`, `A` = `Global`',
  Basket: '\n```rust\nshop\n```\n\n```rust\npub struct Basket\n```',
};
const target = vscode.Uri.parse('rust-analyzer-diagnostics-view:/diagnostic');
const MISTAKES = [
  ['weight', 'rust-analyzer', 'E0308', 'expected Ounces, found Grams'],
  ['label', 'rustc', 'Click for full compiler diagnostic', 'mismatched types\nexpected `String`, found `&str`'],
  ['label', 'rust-analyzer', 'E0308', "expected String, found &'static str"],
];

exports.activate = () => {
  vscode.languages.registerHoverProvider(
    { scheme: 'file', language: 'rust' },
    {
      provideHover(document, position) {
        const word = document.getText(document.getWordRangeAtPosition(position));
        return Object.hasOwn(HOVERS, word) ? new vscode.Hover(new vscode.MarkdownString(HOVERS[word])) : undefined;
      },
    },
  );

  const diagnostics = vscode.languages.createDiagnosticCollection();
  const check = (document) => {
    if (!document.fileName.endsWith('mistakes.rs')) return;
    const found = MISTAKES.map(([word, source, value, message]) => {
      const start = document.positionAt(document.getText().lastIndexOf(word));
      const diagnostic = new vscode.Diagnostic(new vscode.Range(start, start.translate(0, word.length)), message);
      return Object.assign(diagnostic, { source, code: { value, target } });
    });
    diagnostics.set(document.uri, found);
  };
  vscode.workspace.textDocuments.forEach(check);
  vscode.workspace.onDidOpenTextDocument(check);
};
