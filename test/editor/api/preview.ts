import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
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

const workers = () => process.report.getReport().workers;

/** The bytes in use in the extension host, after a collection, and in the largest of its workers. */
function memory() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return {
    host: heapUsed + arrayBuffers,
    worker: Math.max(...workers().map(({ javascriptHeap }) => javascriptHeap.usedMemory)),
  };
}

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

  it('keeps memory level over 500 edits, and frees its workers when it is closed', async () => {
    const document = await showFile('edited.osc', MISSPELT);
    await untilErrors(document);
    const withoutPreview = workers().length;
    await openPreview();
    const memoryAfter = async (edits) => {
      for (let edit = 1; edit <= edits; edit++) {
        await setText(document, oscillator(1 + edit / 1000));
        // This solves at once, without waiting for a pause in the typing.
        await openPreview(document.uri);
      }
      await untilNoErrors(document);
      await setText(document, FAILING);
      await untilErrors(document);
      return memory();
    };
    const [early, late] = [await memoryAfter(30), await memoryAfter(500)];
    assert.ok(late.host - early.host < 10e6, `The host grew from ${early.host} to ${late.host} bytes.`);
    // A worker's garbage cannot be collected from here, so this allows for it.
    assert.ok(late.worker - early.worker < 80e6, `A worker grew from ${early.worker} to ${late.worker} bytes.`);
    assert.ok(workers().length > withoutPreview);
    await vscode.window.tabGroups.close(previewTabs());
    await until('the workers to end', () => workers().length <= withoutPreview);
  }).timeout(240_000);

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
