// Calls our language-model tool as a chat extension would. The input and the reply are files beside the first folder.
const { readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const vscode = require('vscode');

exports.activate = () => {
  vscode.commands.registerCommand('toolCaller.call', async () => {
    const folder = dirname(vscode.workspace.workspaceFolders[0].uri.fsPath);
    const input = JSON.parse(readFileSync(join(folder, 'tool-input.json'), 'utf8'));
    const reply = await vscode.lm.invokeTool('rust_type_search', { input }).then(
      ({ content }) => content.map(({ value }) => value).join(''),
      (error) => `Error: ${error.message}`,
    );
    writeFileSync(join(folder, 'tool-reply.txt'), reply);
  });
};
