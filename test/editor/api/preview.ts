import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { ENDLESS, FAILING, MISSPELT, oscillator } from '../problems';
import { allTabs, closeEverything, errorsIn, setText, showFile, until, untilErrors, untilNoErrors } from './helpers';

const previewTabs = () => allTabs().filter(({ input }) => input instanceof vscode.TabInputWebview);
const untilPreviews = (...names) =>
  until(
    `previews of ${names}`,
    () => String(previewTabs().map(({ label }) => label)) === String(names.map((name) => `Preview ${name}`)),
  );
const openPreview = (uri) => vscode.commands.executeCommand('oscilla.openPreviewToSide', uri);

// Only a run can find the fault of FAILING, so its underline proves that this text was solved.
describe('The preview', () => {
  afterEach(closeEverything);

  it('opens beside its file, once for each file', async () => {
    const first = await showFile('first.osc', oscillator(1));
    await openPreview();
    await untilPreviews('first.osc');
    assert.equal(previewTabs()[0].group.viewColumn, vscode.ViewColumn.Two);
    await openPreview(first.uri);
    await showFile('second.osc', oscillator(2));
    await openPreview();
    await untilPreviews('first.osc', 'second.osc');
  });

  it("underlines a run's failure until the next edit", async () => {
    const document = await showFile('failing.osc', FAILING);
    await openPreview();
    await untilErrors(document);
    assert.match(errorsIn(document)[0].message, /1\.49/);
    await setText(document, oscillator(1));
    await untilNoErrors(document);
  });

  it('drops a long run for a newer one', async () => {
    const document = await showFile('endless.osc', ENDLESS);
    await openPreview();
    await setText(document, FAILING);
    await untilErrors(document);
  });

  it("does not let a long run hold up another file's checks or runs", async () => {
    await showFile('busy.osc', ENDLESS);
    await openPreview();
    await untilErrors(await showFile('checked.osc', MISSPELT));
    const solved = await showFile('solved.osc', FAILING);
    await openPreview();
    await untilErrors(solved);
  });

  it('solves untitled and virtual documents', async () => {
    const provider = vscode.workspace.registerTextDocumentContentProvider('virtual', {
      provideTextDocumentContent: () => FAILING,
    });
    for (const source of [{ language: 'oscilla', content: FAILING }, vscode.Uri.parse('virtual:/problem.osc')]) {
      const document = await vscode.workspace.openTextDocument(source);
      await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
      await openPreview();
      await untilErrors(document);
    }
    provider.dispose();
  });

  it('follows a rename', async () => {
    const { uri } = await showFile('before.osc', FAILING);
    await openPreview();
    await untilPreviews('before.osc');
    const renamed = vscode.Uri.joinPath(uri, '../after.osc');
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(uri, renamed);
    await vscode.workspace.applyEdit(edit);
    await untilPreviews('after.osc');
    await untilErrors({ uri: renamed });
  });
});
