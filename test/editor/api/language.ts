import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { allTabs, closeEverything, setText, showFile, until, untilErrors, untilNoErrors } from './helpers';

const TEXT = `omega = 2 # the frequency
M = [[13, -12], [-12, 13]]
q'' + Mq = -omega q'
q(0) = [1, atan2(1, omega)]
q'(0) = 0
time: 0 .. 1
`;

const ask = (provider, { uri }, ...rest) => vscode.commands.executeCommand(`vscode.execute${provider}`, uri, ...rest);

/** The position just before these words. */
const before = (document, words) => document.positionAt(document.getText().indexOf(words));
const end = (document) => document.positionAt(document.getText().length);

async function hoverText(document, words) {
  const hovers = await ask('HoverProvider', document, before(document, words));
  return hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join('\n');
}

async function completions(document, trigger?) {
  const { items } = await ask('CompletionItemProvider', document, end(document), trigger);
  return items.map(({ label }) => label.label ?? label);
}

async function fixesAt(document, words) {
  const position = before(document, words);
  return ask('CodeActionProvider', document, new vscode.Range(position, position), 'quickfix');
}

describe('The language features', () => {
  afterEach(closeEverything);

  for (const [what, text, place, mended] of [
    ['a misspelt name', TEXT.replace('-omega', '-omeag'), 'omeag', '-omega'],
    ['a misspelt method', `${TEXT}method: gaus`, 'gaus', 'method: gauss'],
    ['a missing initial value', TEXT.replace("q'(0) = 0\n", ''), "q''", "q'(0) = 0"],
    ['an ambiguous product', `${TEXT}a = 1/2omega`, '1/2', '(1/2)omega'],
    ['parentheses as an index', `${TEXT}a = q(1)`, 'q(1)', 'q[1]'],
  ]) {
    it(`mend ${what}`, async () => {
      const document = await showFile(`${what}.osc`, text.replaceAll('\n', '\r\n'));
      const [fix] = await fixesAt(document, place);
      assert.ok(await vscode.workspace.applyEdit(fix.edit));
      assert.ok(document.getText().includes(mended), document.getText());
      await untilNoErrors(document);
    });
  }

  it('offer the fixes of the present text, straight after an edit', async () => {
    const document = await showFile('moved.osc', `a = omeag\n${TEXT}`);
    await untilErrors(document);
    await setText(document, `a = 1 + omeag\n${TEXT}`);
    const [fix] = await fixesAt(document, 'omeag');
    assert.equal(document.getText(fix.edit.get(document.uri)[0].range), 'omeag');
  });

  it('complete names, settings and snippets, and the methods that fit first', async () => {
    const document = await showFile('complete.osc', TEXT);
    const atStart = await completions(document);
    for (const label of ['omega', 'tolerance', 'oscillator']) assert.ok(atStart.includes(label), label);
    await setText(document, `${TEXT}method: `);
    const methods = await completions(document, ' ');
    assert.equal(methods[0], 'auto');
    assert.ok(methods.indexOf('rk4') < methods.indexOf('verlet'));
    await setText(document, `${TEXT}a = `);
    assert.ok(!(await completions(document, ' ')).includes('omega'));
  });

  it('show the parameter at the cursor', async () => {
    const document = await showFile('signature.osc', TEXT);
    const { signatures, activeParameter } = await ask('SignatureHelpProvider', document, before(document, 'omega)'));
    assert.deepEqual([signatures[0].label, activeParameter], ['atan2(y, x)', 1]);
  });

  it('show a value, and the frequencies of M', async () => {
    const document = await showFile('hover.osc', TEXT);
    assert.match(await hoverText(document, "omega q'"), /omega = 2[^]*the frequency/);
    assert.match(await hoverText(document, 'Mq'), /symmetric[^]*1 and 5/);
  });

  it('find definitions, references and highlights', async () => {
    const document = await showFile('navigate.osc', TEXT);
    const use = before(document, "omega q'");
    const lines = (found) => found.map(({ range, targetRange = range }) => targetRange.start.line);
    assert.deepEqual(lines(await ask('DefinitionProvider', document, use)), [0]);
    assert.deepEqual(lines(await ask('ReferenceProvider', document, use)), [0, 2, 3]);
    assert.deepEqual(lines(await ask('DocumentHighlights', document, use)), [0, 2, 3]);
  });

  it('rename half of a joined name, and refuse a name that is taken', async () => {
    const document = await showFile('rename.osc', TEXT);
    const position = before(document, 'M =');
    await assert.rejects(ask('DocumentRenameProvider', document, position, 'omega'), /already a name/);
    const atBuiltIn = vscode.commands.executeCommand('vscode.prepareRename', document.uri, before(document, 'atan2'));
    await assert.rejects(atBuiltIn, /this file defines/);
    await vscode.workspace.applyEdit(await ask('DocumentRenameProvider', document, position, 'stiffness'));
    assert.equal(document.getText(), TEXT.replace('M =', 'stiffness =').replace('Mq', 'stiffness q'));
  });

  it('give an outline', async () => {
    const symbols = await ask('DocumentSymbolProvider', await showFile('outline.osc', TEXT));
    assert.deepEqual(
      symbols.map(({ name }) => name),
      ['omega', 'M', "q'' + Mq", 'q(0)', "q'(0)", 'time'],
    );
  });

  it('format a document', async () => {
    const document = await showFile('format.osc', TEXT.replaceAll(' = ', '=').replaceAll(', ', ' ,'));
    await vscode.commands.executeCommand('editor.action.formatDocument');
    await until('the tidy text', () => document.getText() === TEXT);
  });

  it('put lenses above the first equation, and the first opens the preview', async () => {
    const lenses = await ask('CodeLensProvider', await showFile('lens.osc', TEXT));
    const known = await vscode.commands.getCommands();
    const expected = ['oscilla.openPreviewToSide', 'oscilla.compareMethods'].filter((id) => known.includes(id));
    assert.deepEqual(
      lenses.map(({ range, command }) => [range.start.line, command.command]),
      expected.map((id) => [2, id]),
    );
    await vscode.commands.executeCommand(lenses[0].command.command, ...lenses[0].command.arguments);
    await until('the preview', () => allTabs().some(({ input }) => input instanceof vscode.TabInputWebview));
  });

  it('work in untitled and virtual documents', async () => {
    const content = `${TEXT}a = omeag`;
    const files = vscode.workspace.registerTextDocumentContentProvider('virtual', {
      provideTextDocumentContent: () => content,
    });
    const untitled = await vscode.workspace.openTextDocument({ language: 'oscilla', content });
    const virtual = await vscode.workspace.openTextDocument(vscode.Uri.parse('virtual:/problem.osc'));
    for (const document of [untitled, virtual]) {
      await vscode.window.showTextDocument(document);
      await untilErrors(document);
      assert.match(await hoverText(document, 'Mq'), /2 × 2/);
      assert.equal((await fixesAt(document, 'omeag')).length, 1);
      assert.ok((await ask('CodeLensProvider', document)).length > 0);
    }
    files.dispose();
  });
});
