// Starts the real rust-analyzer in the test editor. Its own extension is in no package registry.
const vscode = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

exports.activate = async () => {
  client = new LanguageClient(
    'rust-analyzer',
    'rust-analyzer',
    { command: process.env.RUST_TYPE_SEARCH_TEST_ANALYZER },
    {
      documentSelector: [{ scheme: 'file', language: 'rust' }],
      initializationOptions: { cachePriming: { enable: false }, lens: { enable: false } },
      middleware: {
        // They would add to the text that tests read from the screen.
        provideInlayHints: () => [],
        // That extension shows a link in place of the code of each of rustc's errors.
        handleDiagnostics(uri, diagnostics, next) {
          const target = vscode.Uri.parse('rust-analyzer-diagnostics-view:/diagnostic');
          for (const each of diagnostics) if (each.data?.rendered) each.code = { value: 'full diagnostic', target };
          next(uri, diagnostics);
        },
      },
    },
  );
  await client.start();
};

exports.deactivate = () => client?.stop();
