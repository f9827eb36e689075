import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, beforeEach, expect } from 'vitest';
import { Workbench } from '../../scripts/editor/workbench';
import { scratchFolder } from '../scratch';

export const folder = scratchFolder();
export const write = (name, text) => writeFileSync(path.join(folder, name), text);
export const pageErrors = [];
export let workbench: Workbench;

/** One VS Code for all tests of a file, on the files that `prepare` writes. Each test starts with no editor open. */
export function useWorkbench(prepare) {
  beforeAll(async () => {
    prepare();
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
}

export const find = (selector) => workbench.preview.locator(selector);
export const untilShown = (selector, hasText) => workbench.preview.locator(selector, { hasText }).first().waitFor();
export const untilDone = () => untilShown('.page[data-status=done]');
export const picture = () => find('.solution canvas').evaluate((canvas) => canvas.toDataURL());
export const summary = (view) => find(`.${view} canvas`).first().getAttribute('aria-label');
export const untilSaid = (view, words) => expect.poll(() => summary(view)).toMatch(words);
export const press = (name, role = 'button') => workbench.preview.getByRole(role, { name, exact: true }).click();
export const textOf = async (name) =>
  (await workbench.editor(name).locator('.view-lines').innerText()).replaceAll('\u00a0', ' ');

/** Accepts the name that the save dialog offers, or types it, and reads the file. */
export async function saved(name, isTyped = false) {
  const file = path.join(folder, name);
  const box = workbench.page.locator('.quick-input-widget input[type=text]');
  await expect.poll(() => box.inputValue()).toContain(folder);
  if (isTyped) await box.fill(file);
  await expect.poll(() => box.inputValue()).toBe(file);
  // The dialog ignores Enter while it is still listing the folder.
  await expect
    .poll(
      async () => {
        if (await box.isVisible()) await box.press('Enter', { timeout: 1000 }).catch(() => undefined);
        return box.isVisible();
      },
      { interval: 700 },
    )
    .toBe(false);
  await expect.poll(() => existsSync(file) && readFileSync(file).length).toBeGreaterThan(0);
  return readFileSync(file);
}

export async function openWithPreview(name) {
  await workbench.openFile(name);
  await workbench.runCommand('Oscilla: Open Preview to the Side');
}

/** The share of a canvas, or of a window given in fractions of it, that has a colour other than grey. */
export function colouredShare(view, [left, top, width, height] = [0, 0, 1, 1]) {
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
