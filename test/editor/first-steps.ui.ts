import { expect, test } from 'vitest';
import { find, saved, untilShown, useWorkbench, workbench, write } from './driving';
import { oscillator } from './problems';

useWorkbench(() => write('spring.osc', oscillator(2)));

const row = (label) => workbench.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first();

test('the gallery opens over the walkthrough, and its preview follows the first save and Save As', async () => {
  const { page } = workbench;
  await workbench.runCommand('Welcome: Open Walkthrough...');
  await page.keyboard.type('Oscilla');
  await row('Get Started with Oscilla').click();
  await page.getByText('Choose an Example').click({ trial: true });
  await workbench.runCommand('Oscilla: New Problem from Example');
  await row('Pendulum').waitFor();
  // The list used to close as soon as the walkthrough had the focus again.
  await page.waitForTimeout(1000);
  await row('Pendulum').click({ timeout: 5000 });
  await page.getByRole('tab', { name: /^Welcome|^Walkthrough/ }).click({ button: 'middle' });
  await page.getByRole('tab', { name: /^Preview Untitled/ }).waitFor();

  for (const [command, name] of [
    ['File: Save', 'mine.osc'],
    ['File: Save As...', 'copy.osc'],
  ]) {
    await page.locator('.editor-instance .monaco-editor').first().click();
    await page.locator('.editor-instance .monaco-editor.focused').waitFor();
    await workbench.runCommand(command);
    await saved(name, true);
    await page.getByRole('tab', { name: new RegExp(`^Preview ${name}`) }).waitFor();
    await workbench.setText(name, oscillator(2, `time: 10\ntitle: Now ${name}`));
    await untilShown('.page:not(.stale) h1', `Now ${name}`);
  }
  expect(await page.getByRole('tab', { name: /^Preview/ }).count()).toBe(1);
});

test('a new file is met with hints, and the line being typed is left alone', async () => {
  const { page } = workbench;
  await workbench.runCommand('Create: New File...');
  await row('Oscilla').click();
  await untilShown('.obstacle .hint', 'Write an equation');
  await page.locator('.editor-instance .monaco-editor').first().click();
  const scolded = async () => (await page.locator('.squiggly-error').count()) + (await find('.notice.error').count());
  await page.keyboard.type("omega1 = 2\nomega2 = 8/3\nq'' + omega1 omeg");
  await untilShown('.obstacle .hint', 'Waiting for line 3');
  // The check of this text has had its time.
  await page.waitForTimeout(700);
  expect(await scolded()).toBe(0);
  await page.keyboard.press('ArrowUp');
  await expect.poll(scolded).toBe(2);

  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type("a2 q = 0\nq(0) = 1\nq'(0) = 0\n");
  await untilShown('.obstacle .hint', 'how far to solve');
  await expect.poll(scolded).toBe(0);
  await page.keyboard.type('time: 10\n');
  await untilShown('.page[data-status=done] .run-error', 'correct digits');
  const names = await find('.slider .name').evaluateAll((all) =>
    all.map((name) => [name.textContent, name.scrollWidth <= name.clientWidth]),
  );
  expect(names).toEqual(['ω₁', 'ω₂', 'q(0)', 'q′(0)', 'step'].map((name) => [name, true]));
  await workbench.runCommand('View: Revert and Close Editor');
});
