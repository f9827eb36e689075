import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { allTabs, closeEverything, until } from './helpers';

const { executeCommand } = vscode.commands;
const previews = () => allTabs().filter(({ input }) => input instanceof vscode.TabInputWebview);

/** The picker cannot be seen from here, so the key is pressed until the command is over. */
async function answerPicker(key) {
  let isOver = false;
  const command = Promise.resolve(executeCommand('oscilla.newFromExample')).finally(() => (isOver = true));
  while (!isOver) {
    await executeCommand(key);
    await pause(100);
  }
  await command;
}

describe('The gallery', () => {
  beforeEach(closeEverything);
  after(closeEverything);

  it('offers the pendulum first, and opens it untitled with its preview beside it', async () => {
    await answerPicker('workbench.action.acceptSelectedQuickOpenItem');
    await until('the preview', () => previews().length === 1);
    const { document } = vscode.window.activeTextEditor;
    assert.deepEqual([document.isUntitled, document.languageId], [true, 'oscilla']);
    assert.equal(document.lineAt(0).text, 'title: Pendulum');
    assert.equal(previews()[0].group.viewColumn, vscode.ViewColumn.Two);
  });

  it('opens the examples that links name, in the same two columns', async () => {
    await executeCommand('oscilla.newFromExample', 'kepler');
    await until('the first preview', () => previews().length === 1);
    await executeCommand('workbench.action.focusSecondEditorGroup');
    await executeCommand('oscilla.newFromExample', 'henon-heiles');
    await until('the second preview', () => previews().length === 2);
    assert.equal(vscode.window.activeTextEditor.document.lineAt(0).text, 'title: Hénon-Heiles system');
    assert.equal(vscode.window.tabGroups.all.length, 2);
  });

  it('opens nothing if the picker is closed', async () => {
    await answerPicker('workbench.action.closeQuickOpen');
    assert.deepEqual(allTabs(), []);
  });
});
