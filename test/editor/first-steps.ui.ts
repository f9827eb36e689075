import { expect, test } from 'vitest';
import { saved, untilShown, useWorkbench, workbench, write } from './driving';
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
