import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { Workbench } from '../../scripts/editor/workbench';
import { scratchFolder } from '../scratch';
import { ENDLESS, FAILING, MISSPELT, oscillator } from './problems';

const folder = scratchFolder();
const write = (name, text) => writeFileSync(path.join(folder, name), text);
const fixed = (omega, title) => oscillator(omega, `title: ${title}\ntime: 0 .. 10\nmethod: verlet\nstep: 0.1`);

let workbench: Workbench;
const pageErrors = [];

beforeAll(async () => {
  copyFileSync('test/cases/fpu-tfc.osc', path.join(folder, 'fpu-tfc.osc'));
  write('saving.osc', MISSPELT);
  for (const name of ['typing', 'disk', 'hidden', 'reload']) write(`${name}.osc`, fixed(1, 'First'));
  write('band.osc', oscillator('20 pi', 'time: 0 .. 100'));
  write('rest.osc', "title: <b>At rest</b> <img src=x>\nq'' + q = 0\nq(0) = 0\nq'(0) = 0\ntime: 0 .. 1\n");
  write('damped.osc', "q'' + q' + q = 0\nq(0) = 1\nq'(0) = 0\ntime: 0 .. 10\n");
  write('failing.osc', FAILING);
  write('endless.osc', ENDLESS);
  copyFileSync('examples/henon-heiles.osc', path.join(folder, 'chaos.osc'));
  mkdirSync(path.join(folder, '.vscode'));
  workbench = await Workbench.open(folder, { 'editor.quickSuggestions': { other: 'off' } });
  workbench.page.on('console', (message) => {
    if (/Content Security Policy/.test(message.text())) pageErrors.push(message.text());
  });
});
afterAll(() => workbench?.close());
beforeEach(async () => {
  await workbench.runCommand('File: Save All Files');
  await workbench.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  await workbench.runCommand('View: Close All Editors');
  await workbench.page.locator('iframe.webview').waitFor({ state: 'detached' });
});

const find = (selector) => workbench.preview.locator(selector);
const untilShown = (selector, hasText) => workbench.preview.locator(selector, { hasText }).first().waitFor();
const untilDone = () => untilShown('.page[data-status=done]');
const picture = () => find('.solution canvas').evaluate((canvas) => canvas.toDataURL());

async function openWithPreview(name) {
  await workbench.openFile(name);
  await workbench.runCommand('Oscilla: Open Preview to the Side');
}

/** The share of a canvas, or of a window given in fractions of it, that has a colour other than grey. */
function colouredShare(view, [left, top, width, height] = [0, 0, 1, 1]) {
  return find(`.${view} canvas`).evaluate(
    (canvas, [x, y, w, h]) => {
      const { width, height } = canvas;
      const { data } = canvas.getContext('2d').getImageData(x * width, y * height, w * width, h * height);
      let coloured = 0;
      for (let at = 0; at < data.length; at += 4) {
        if (data[at + 3] > 200 && Math.abs(data[at] - data[at + 2]) > 20) coloured++;
      }
      return coloured / (data.length / 4);
    },
    [left, top, width, height],
  );
}

test('the title button shows the three plots of Fermi-Pasta-Ulam, which fit in 450 px', async () => {
  const { page } = workbench;
  await workbench.openFile('fpu-tfc.osc');
  await page.getByRole('button', { name: 'Open Preview to the Side' }).click();
  await untilDone();
  expect(await find('.facts').textContent()).toMatch(/^tfc\(k=3, r=3\)step 0\.1100 steps[\d,]+ evaluations[\d.]+ m?s/);
  expect(await find('h2').allTextContents()).toEqual(['Solution', 'Energy error', 'Stability region']);
  for (const view of ['solution', 'energy', 'stability'])
    expect(await colouredShare(view), view).toBeGreaterThan(0.002);

  const size = page.viewportSize();
  await page.setViewportSize({ ...size, width: 1100 });
  await expect.poll(() => find('html').evaluate((root) => root.scrollWidth)).toBeLessThanOrEqual(450);
  await page.setViewportSize(size);
  expect(pageErrors).toEqual([]);
});

test('comments, settings, numbers and names each have a colour', async () => {
  write('colours.osc', '# comment\nname = 123\ntime: 5\n');
  await workbench.openFile('colours.osc');
  const colours = () =>
    workbench
      .editor('colours.osc')
      .locator('.view-line > span > span')
      .filter({ hasText: /comment|name|123|time/ })
      .evaluateAll((spans) => new Set(spans.map((span) => getComputedStyle(span).color)).size);
  await expect.poll(colours).toBe(4);
});

test('while typing, errors leave the last plots as stale and link to their line', async () => {
  const { page } = workbench;
  await workbench.openFile('typing.osc');
  await page.keyboard.press('ControlOrMeta+K');
  await page.keyboard.press('v');
  await untilDone();
  const first = await picture();

  await workbench.setText('typing.osc', MISSPELT);
  await untilShown('.stale .obstacle', 'omeag');
  expect(await picture()).toBe(first);
  await workbench.preview.getByRole('link', { name: 'Line 2' }).click();
  await page.locator('.statusbar').getByText('Ln 2, Col 7').waitFor();

  await workbench.setText('typing.osc', fixed(3, 'Second'));
  await untilShown('.page:not(.stale) h1', 'Second');
  expect(await picture()).not.toBe(first);
  expect(await page.locator('.tab.dirty').count()).toBe(1);
});

test('a change on disk is shown, also when the editor is closed', async () => {
  await openWithPreview('disk.osc');
  await untilShown('h1', 'First');
  write('disk.osc', fixed(2, 'Second'));
  await untilShown('h1', 'Second');
  await workbench.page.getByRole('tab', { name: /^disk\.osc/ }).click({ button: 'middle' });
  await workbench.editor('disk.osc').waitFor({ state: 'detached' });
  write('disk.osc', fixed(3, 'Third'));
  await untilShown('h1', 'Third');
});

test('a hidden preview shows the newest result on its return', async () => {
  const { page } = workbench;
  await openWithPreview('hidden.osc');
  await untilShown('h1', 'First');
  const tab = page.getByRole('tab', { name: /^Preview hidden\.osc/ });
  await tab.click();
  await workbench.openFile('damped.osc');
  await page.locator('iframe.webview').waitFor({ state: 'hidden' });
  await workbench.setText('hidden.osc', fixed(2, 'Second'));
  await tab.click();
  await untilShown('h1', 'Second');
});

test('a dense oscillation is a solid band, under a line that says what auto chose', async () => {
  await openWithPreview('band.osc');
  await untilDone();
  expect(await colouredShare('solution', [0.25, 0.25, 0.65, 0.35])).toBe(1);
  expect(await find('.choice').textContent()).not.toBe('');
});

test('a zero error is labelled, and markup in a title stays text', async () => {
  await openWithPreview('rest.osc');
  await untilShown('.energy .note', 'zero throughout');
  expect(await find('h1').textContent()).toBe('<b>At rest</b> <img src=x>');
});

test('without an energy, its view says how to declare one', async () => {
  await openWithPreview('damped.osc');
  await untilShown('.energy.empty .note', 'energy:');
});

test('a failed run is drawn as far as it got, with its error', async () => {
  await openWithPreview('failing.osc');
  await untilShown('.findings .error', '1.49');
  expect(await colouredShare('solution', [0, 0, 0.5, 1])).toBeGreaterThan(0.001);
  expect(await colouredShare('solution', [0.6, 0, 0.4, 1])).toBe(0);
});

test('chaos limits the time that is trusted', async () => {
  await openWithPreview('chaos.osc');
  await untilShown('.facts', 'trusted until');
});

test('a long run shows the time left and can be cancelled', async () => {
  await openWithPreview('endless.osc');
  await untilShown('.progress', /about \d+ \w+ left/);
  await workbench.preview.getByRole('button', { name: 'Cancel' }).click();
  await untilShown('.obstacle', 'cancelled');
  expect(await find('.progress').isVisible()).toBe(false);
});

test('a preview survives a reload of the window', async () => {
  await openWithPreview('reload.osc');
  await untilShown('h1', 'First');
  await Promise.all([workbench.page.waitForEvent('load'), workbench.runCommand('Developer: Reload Window')]);
  await untilShown('h1', 'First');
  await workbench.setText('reload.osc', fixed(2, 'Second'));
  await untilShown('h1', 'Second');
});

test('with onSave, errors are underlined at once but the plot changes only on save', async () => {
  const { page } = workbench;
  write('.vscode/settings.json', '{ "oscilla.preview.update": "onSave" }');
  // A window reads its settings as it loads, whereas nothing tells when it has noticed a changed file.
  await page.reload();
  await openWithPreview('saving.osc');
  const underline = page.locator('.squiggly-error');
  await underline.waitFor();
  await untilShown('.obstacle', 'omeag');

  await workbench.setText('saving.osc', fixed(1, 'First'));
  await page.keyboard.press('ControlOrMeta+S');
  await untilShown('h1', 'First');
  await untilDone();
  const first = await picture();

  // Both edits have been checked when their underline has come and gone, so the preview has had its chance.
  await workbench.setText('saving.osc', MISSPELT);
  await underline.waitFor();
  await workbench.setText('saving.osc', fixed(3, 'Second'));
  await underline.waitFor({ state: 'detached' });
  expect([await find('h1').textContent(), await find('.stale').count(), await picture()]).toEqual(['First', 0, first]);

  await page.keyboard.press('ControlOrMeta+S');
  await untilShown('h1', 'Second');
  expect(await picture()).not.toBe(first);
});
