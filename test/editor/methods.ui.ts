import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Workbench } from '../../scripts/editor/workbench';
import { scratchFolder } from '../scratch';

const folder = scratchFolder();
const file = path.join(folder, 'mine.osc');
const TEXT = `q'' + 2500 q = 0
q(0) = 1
q'(0) = 0
time: 0 .. 1
method: verlet
step: 0.05
compare: mine, gauss
mine = rkn([0, 1/2, 1], [[0], [1/8], [0, 1/2]], [1/6, 1/3, 0], [1/6, 2/3, 1/6])
`;

let workbench: Workbench;
const pageErrors = [];

beforeAll(async () => {
  writeFileSync(file, TEXT);
  workbench = await Workbench.open(folder);
  workbench.page.on('console', (message) => {
    if (/Content Security Policy/.test(message.text())) pageErrors.push(message.text());
  });
});
afterAll(() => workbench?.close());

const find = (selector, hasText?) => workbench.preview.locator(selector, { hasText });
const untilShown = (selector, hasText?) => find(selector, hasText).first().waitFor();
const press = (name) => workbench.preview.getByRole('button', { name, exact: true }).first().click();

async function accept(title, typed?, label = typed) {
  const { page } = workbench;
  await page.locator('.quick-input-title', { hasText: title }).waitFor();
  if (typed) {
    await page.locator('.quick-input-box input').fill(typed);
    await page
      .locator('.quick-input-list .monaco-list-row.focused .label-name')
      .getByText(label, { exact: true })
      .waitFor();
  }
  await page.keyboard.press('Enter');
}

async function closePanel() {
  await workbench.page.locator('.tab', { hasText: /^(Stability|Analysis|Compare)/ }).click({ button: 'middle' });
  await workbench.page.locator('iframe.webview').waitFor({ state: 'detached' });
}

test('a stability region needs no file, takes an overlay, and is computed anew for a zoom', async () => {
  await workbench.runCommand('Oscilla: Show Stability Region');
  await accept('Show Stability Region', 'rk4');
  await untilShown('dd', '(−2.7853, 0)');
  await press('Overlay…');
  await accept('Overlay a Method', 'gauss(s=2)');
  await untilShown('dd', 'H⁵/720');
  await workbench.preview.getByLabel('The test equation').selectOption('interval');
  await untilShown('canvas[aria-label*="H = hω from 0 to"][aria-label*="unstable"]');
  // Within the first quarter of the axis, rk4 is stable throughout.
  const { width, height } = await find('canvas').boundingBox();
  await find('canvas').dragTo(find('canvas'), {
    sourcePosition: { x: 80, y: height / 2 },
    targetPosition: { x: 80 + width / 8, y: height / 3 },
  });
  await untilShown('canvas[aria-label*=": stable."]');
  await closePanel();
});

test("it shows why the file's run blows up", async () => {
  await workbench.openFile('mine.osc');
  await workbench.runCommand('Oscilla: Show Stability Region');
  await accept('Show Stability Region');
  await untilShown('.notice.warning', 'a mode grows 4-fold in every step. Largest stable step 0.04.');
  await closePanel();
});

test('a comparison shows divergence, sorts, exports, writes a method into the file and follows the save', async () => {
  const { page } = workbench;
  await workbench.runCommand('Oscilla: Compare Methods');
  await accept('Compare Methods');
  await untilShown('.page[data-status=done] .verdict', 'gauss(s=3)');
  expect(await find('canvas[aria-label]').count()).toBe(4);
  await press('error');
  await expect
    .poll(() => find('tbody th').allTextContents())
    .toEqual([expect.any(String), expect.any(String), 'verlet']);
  await untilShown('tbody tr:last-child .failed', 'diverged');

  await press('LaTeX');
  const exported = path.join(folder, 'mine-comparison.tex');
  const dialog = page.locator('.quick-input-box input');
  await expect.poll(() => dialog.inputValue()).toBe(exported);
  // The dialog ignores Enter until it has listed the folder.
  await expect
    .poll(() => existsSync(exported) || dialog.press('Enter', { timeout: 1000 }).catch(() => false), { interval: 500 })
    .toBe(true);
  await expect.poll(() => readFileSync(exported, 'utf8')).toMatch(/\\texttt\{mine\} & 4 & /);

  await press('mine');
  await page.locator('.tab.dirty').waitFor();
  await workbench.runCommand('File: Save All Files');
  await expect.poll(() => readFileSync(file, 'utf8')).toBe(TEXT.replace('method: verlet', 'method: mine'));
  await expect.poll(() => find('.key button').allTextContents()).toEqual(['mine', 'gauss(s=3)']);
  await closePanel();
});

test('the analysis shows the order drop when a coefficient is mistyped', async () => {
  await workbench.runCommand('Oscilla: Analyze Method');
  await accept('Analyze Method');
  await untilShown('h2', 'What fails for order 5');
  expect(await find('svg.tree').count()).toBe(1 + 1 + 2 + 3);
  writeFileSync(file, readFileSync(file, 'utf8').replace('[1/8]', '[1/6]'));
  await untilShown('.notice.warning', 'The order has dropped from 4 to 2.');
  // 2/3 of 1/6 - 1/8.
  expect(await find('.conditions tbody tr').allTextContents()).toEqual([
    expect.stringMatching(/^b · abar e = 1\/6.*0\.0278$/),
  ]);
  expect(pageErrors).toEqual([]);
});

// As commit 6de1df5 saved them, but for the file's address.
const RELEASED_STATES = {
  'Open Preview to the Side': {
    version: 1,
    tab: 'spectrum',
    wishes: { window: { min: 25, max: 75 } },
    moves: [{ name: 'omega', written: 1, value: 1.5 }],
  },
  'Compare Methods': { version: 1, choices: { sorting: { column: 'measured', descending: false } } },
  'Analyze Method': { version: 1, choices: { method: 'tfc(k=3, r=3)', followsFile: false } },
};

test('panels that the first release has saved open whole', async () => {
  const { page } = workbench;
  const kept = path.join(folder, 'kept.osc');
  writeFileSync(kept, "omega = 1\nq'' + omega^2 q = 0\nq(0) = 1\nq'(0) = 0\ntime: 0 .. 100\ncompare: rk4, verlet\n");
  await workbench.runCommand('View: Close All Editors');
  for (const [command, state] of Object.entries(RELEASED_STATES)) {
    await workbench.openFile('kept.osc');
    await workbench.runCommand(`Oscilla: ${command}`);
    if (command === 'Compare Methods') await accept(command);
    if (command === 'Analyze Method') await accept(command, 'rk4');
    await untilShown(
      state.choices
        ? `.page[data-kind^=${command.slice(0, 4).toLowerCase()}][data-status=done]`
        : '.page[data-status=done]',
    );
    // The frame round a page is what hands its state to VS Code.
    await page
      .locator('iframe.webview.ready:visible')
      .contentFrame()
      .locator('body')
      .evaluate(
        (_, saved) => window.__vscode_post_message__('do-update-state', saved),
        JSON.stringify({ ...state, source: pathToFileURL(kept).href }),
      );
  }
  await workbench.reload();
  await untilShown('h1', 'tfc(k=3, r=3)');
  await page.locator('.tab', { hasText: 'Compare' }).click();
  await untilShown('th[aria-sort=ascending]', /measured/i);
  await page.locator('.tab', { hasText: 'Preview' }).click();
  await untilShown('.spectrum canvas[aria-label*="peaks at frequency 1.5"]');
  // The spectrum is of the samples that lie in the saved window.
  const ends = (await find('.spectrum .detail').textContent()).match(/[\d.]+/g).map(Number);
  expect(ends).toEqual([expect.closeTo(25, 1), expect.closeTo(75, 1)]);
});
