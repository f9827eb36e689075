import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { MISSPELT, oscillator } from '../problems';
import { closeEverything, errorsIn, setText, showFile, until, untilErrors, untilNoErrors } from './helpers';

describe('Underlines', () => {
  afterEach(closeEverything);

  it('mark the exact place, and go when it is mended, without a save', async () => {
    const document = await showFile('misspelt.osc', MISSPELT.replaceAll('\n', '\r\n'));
    await untilErrors(document);
    const [error] = errorsIn(document);
    assert.equal(document.getText(error.range), 'omeag');
    assert.match(error.code, /^[a-z-]+$/);
    await setText(document, oscillator(2));
    await untilNoErrors(document);
  });

  it('belong to the last of many quick edits', async () => {
    const document = await showFile('quick.osc', oscillator(1));
    for (let edit = 0; edit <= 20; edit++) await setText(document, oscillator(`unknown${edit}`));
    await until('the last error', () => errorsIn(document).some(({ message }) => message.includes('unknown20')));
    assert.equal(errorsIn(document).length, 1);
  });

  it('follow a data file that changes on disk', async () => {
    const { fsPath } = vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, 'force.csv');
    writeFileSync(fsPath, 't,f\n0,1.5\n1,gap\n2,0.5\n');
    const document = await showFile('loaded.osc', 'f = load("force.csv")\ny\' = interp(t, f)\ny(0) = 0\ntime: 2\n');
    await untilErrors(document);
    assert.match(errorsIn(document)[0].message, /line 3/);
    // A watcher takes a moment to begin, and tells nobody when it has.
    const saving = setInterval(() => writeFileSync(fsPath, 't,f\n0,1.5\n1,2.5\n2,0.5\n'), 1000);
    await untilNoErrors(document).finally(() => clearInterval(saving));
    assert.equal(document.version, 1);
  });

  it('appear in an untitled document, and go with its language', async () => {
    const document = await vscode.workspace.openTextDocument({ language: 'oscilla', content: MISSPELT });
    await vscode.window.showTextDocument(document);
    await untilErrors(document);
    await vscode.languages.setTextDocumentLanguage(document, 'plaintext');
    await untilNoErrors(document);
  });
});

describe('The editor', () => {
  afterEach(closeEverything);

  it('toggles comments and jumps between brackets', async () => {
    const document = await showFile('comment.osc', 'a = (1 + [2, 3])\n');
    const editor = vscode.window.activeTextEditor;
    editor.selection = new vscode.Selection(0, 4, 0, 4);
    await vscode.commands.executeCommand('editor.action.jumpToBracket');
    await until('the jump', () => editor.selection.start.character === 15);
    await vscode.commands.executeCommand('editor.action.commentLine');
    await until('the comment', () => document.getText().startsWith('# a ='));
  });
});
