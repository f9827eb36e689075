import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import {
  colouredShare,
  find,
  folder,
  openWithPreview,
  pageErrors,
  picture,
  press,
  saved,
  textOf,
  untilDone,
  untilSaid,
  untilShown,
  useWorkbench,
  workbench,
  write,
} from './driving';
import { ENDLESS, FAILING, MISSPELT, oscillator } from './problems';

const fixed = (omega, title) => oscillator(omega, `title: ${title}\ntime: 0 .. 10\nmethod: verlet\nstep: 0.1`);

useWorkbench(() => {
  copyFileSync('test/cases/fpu-tfc.osc', path.join(folder, 'fpu-tfc.osc'));
  write('saving.osc', MISSPELT);
  for (const name of ['typing', 'disk', 'hidden', 'reload']) write(`${name}.osc`, fixed(1, 'First'));
  write('band.osc', oscillator('20 pi', 'time: 0 .. 100'));
  write('rest.osc', "title: <b>At rest</b> <img src=x>\nq'' + q = 0\nq(0) = 0\nq'(0) = 0\ntime: 0 .. 1\n");
  write('damped.osc', "q'' + q' + q = 0\nq(0) = 1\nq'(0) = 0\ntime: 0 .. 20\n");
  write('blow-up.osc', "y' = y^2\ny(0) = 1\ntime: 2\n");
  write('plane.osc', "q'' + sin(q) = 0\nq(0) = 1\nq'(0) = 0\ntime: 20\nfigure: phase, x -4 .. 4, y -3 .. 3\n");
  write('failing.osc', FAILING);
  write('endless.osc', ENDLESS);
  write('chaos.osc', `${readFileSync('examples/henon-heiles.osc', 'utf8')}section: x = 0 rising\n`);
  copyFileSync('examples/sine-gordon.osc', path.join(folder, 'waves.osc'));
  for (const name of ['sliding', 'export']) write(`${name}.osc`, oscillator(2));
  write('long.osc', oscillator(1, 'time: 0 .. 1e5\nmethod: verlet\nsteps: 1e7'));
  write('sweep.osc', oscillator(1, "time: 0 .. 10\nsweep: omega in 1 .. 3 by 0.1\nplot: max(q')"));
  for (const name of ['one', 'two']) write(`${name}.osc`, fixed(1, name));
  for (const name of ['schrodinger-harmonic', 'steady-state', 'chemostat', 'resonance-curve'])
    copyFileSync(`examples/${name}.osc`, path.join(folder, `${name}.osc`));
  mkdirSync(path.join(folder, '.vscode'));
});

test('the title button shows the three plots of Fermi-Pasta-Ulam, which fit in 450 px', async () => {
  const { page } = workbench;
  await workbench.openFile('fpu-tfc.osc');
  await page.getByRole('button', { name: 'Open Preview to the Side' }).click();
  await untilDone();
  expect(await find('.facts').textContent()).toMatch(/^tfc\(k=3, r=3\)step 0\.1100 steps[\d,]+ evaluations[\d.]+ m?s/);
  expect(await find('h2').allTextContents()).toEqual(['Solution', 'Energy error', 'Stability region']);
  for (const view of ['solution', 'energy', 'stability'])
    await expect.poll(() => colouredShare(view)).toBeGreaterThan(0.002);

  const size = page.viewportSize();
  await page.setViewportSize({ ...size, width: 1100 });
  await expect.poll(() => find('html').evaluate((root) => root.scrollWidth)).toBeLessThanOrEqual(450);
  await page.setViewportSize(size);
  await press('Problem', 'tab');
  await untilShown('.problem .katex', 'M');
  expect([await find('.katex-error').count(), await find('canvas').count()]).toEqual([0, 0]);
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
  const [notice, tabs] = await Promise.all(['.obstacle', '.tabs'].map((part) => find(part).boundingBox()));
  expect(notice.y + notice.height).toBeLessThanOrEqual(tabs.y);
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
  await expect.poll(() => colouredShare('solution', [0.25, 0.25, 0.65, 0.35])).toBe(1);
  expect(await find('.choice').textContent()).not.toBe('');
});

test('a zero error is labelled, and markup in a title stays text', async () => {
  await openWithPreview('rest.osc');
  await untilShown('.energy .note', 'zero throughout');
  expect(await find('h1').textContent()).toBe('<b>At rest</b> <img src=x>');
});

test('a damped oscillator shows its energy, and its measures', async () => {
  await openWithPreview('damped.osc');
  await untilShown('.energy .detail', 'balances the work done');
  await untilShown('.solution .remarks', /decay.rate.0\.5,/);
});

test('a failed run is drawn as far as it got, with its error', async () => {
  await openWithPreview('failing.osc');
  await untilShown('.findings .error', '1.49');
  await expect.poll(() => colouredShare('solution', [0, 0, 0.5, 1])).toBeGreaterThan(0.001);
  expect(await colouredShare('solution', [0.6, 0, 0.4, 1])).toBe(0);
  await workbench.setText('failing.osc', readFileSync(path.join(folder, 'blow-up.osc'), 'utf8'));
  await untilShown('.solution .detail', 'grows out of the plot');
  // On an axis up to 1e13, nothing would lie above the floor before t = 0.9.
  await expect.poll(() => colouredShare('solution', [0.3, 0.1, 0.2, 0.5])).toBeGreaterThan(0.001);
});

test('chaos limits the time that is trusted, and a section shows it', async () => {
  await openWithPreview('chaos.osc');
  await untilShown('.run-error', 'Trusted until');
  await untilSaid('section', /\d+ crossings of x = 0, rising: y' from .* against y from/);
});

test('a long run is drawn as it goes, shows the time left and can be cancelled', async () => {
  await openWithPreview('endless.osc');
  await untilShown('.progress', /about \d+ \w+ left/);
  await untilSaid('solution', /q from −1 to 1/);
  await press('Cancel');
  await untilShown('.obstacle', 'cancelled');
  expect(await find('.progress').isVisible()).toBe(false);
  // What was solved fills the plot, has a phase portrait, and can be exported.
  await expect.poll(() => colouredShare('solution', [0.3, 0.3, 0.3, 0.2])).toBeGreaterThan(0.9);
  await press('Phase', 'tab');
  await untilSaid('phase', /q' from −1\.3\d to 1\.3\d against/);
  expect(await workbench.preview.getByRole('button', { name: 'CSV' }).isEnabled()).toBe(true);
});

test('a slider redraws over a pinned run, and changes the file only when asked, in one undoable edit', async () => {
  const { page } = workbench;
  await openWithPreview('sliding.osc');
  await untilSaid('phase', /q' from −2 to 2 /);
  await press('Pin');
  // Its range is from 0 to 4, in 200 places.
  await workbench.preview.getByRole('slider', { name: 'omega' }).press('End');
  await untilSaid('phase', /q' from −4 to 4 /);
  await untilShown('.solution .legend', 'pinned: ω = 2');
  await workbench.preview.getByRole('textbox', { name: 'Value of step' }).fill('0.01');
  await page.keyboard.press('Enter');
  await untilShown('.page[data-status=done] .facts', '1,000 steps');
  expect(await page.locator('.tab.dirty').count()).toBe(0);
  const overPinned = await picture();
  await press('Unpin');
  await expect.poll(picture).not.toBe(overPinned);

  await press('Write to file');
  await expect.poll(() => textOf('sliding.osc')).toMatch(/omega = 4\b[^]*step: 0\.01/);
  await find('.moved').first().waitFor({ state: 'detached' });
  await workbench.editor('sliding.osc').click();
  await page.keyboard.press('ControlOrMeta+Z');
  await untilSaid('phase', /q' from −2 to 2 /);
  expect(await textOf('sliding.osc')).not.toContain('step');
});

test('the phase plane takes a drag of the start and a click, and the file takes the start and the axes', async () => {
  const { mouse, keyboard } = workbench.page;
  await openWithPreview('plane.osc');
  await untilDone();
  await press('Phase', 'tab');
  await untilSaid('phase', /Saddle at \(3\.14159, 0\): λ = 1, −1/);
  await untilShown('.phase .player');
  const box = await find('.phase canvas').boundingBox();
  // Within the margins of the axes.
  const pixelOf = (q, v) => [
    box.x + 62 + ((box.width - 80) * (q + 4)) / 8,
    box.y + 6 + ((box.height - 42) * (3 - v)) / 6,
  ];
  await mouse.move(...pixelOf(1, 0));
  await mouse.down();
  await mouse.move(...pixelOf(2, 0), { steps: 5 });
  await mouse.up();
  await untilSaid('phase', /against q from −(2|2\.0\d|1\.9\d) to/);
  await mouse.click(...pixelOf(0, 1));
  await untilSaid('phase', /With 1 added orbit/);
  await press('Write to file');
  await expect.poll(() => textOf('plane.osc')).toMatch(/q\(0\) = (2|1\.9)/);

  await find('.moved').first().waitFor({ state: 'detached' });
  await find('.phase .styling summary').click();
  await workbench.preview.getByRole('textbox', { name: 'Label of the x axis' }).fill('angle');
  await keyboard.press('Enter');
  await find('.styling').getByRole('button', { name: 'Write to file' }).click();
  await expect.poll(() => textOf('plane.osc')).toMatch(/figure: phase, x "angle" -4 \.\. 4, y -3 \.\. 3/);
  expect(pageErrors).toEqual([]);
});

test('zooming into ten million steps brings out single oscillations, on linked axes', async () => {
  await openWithPreview('long.osc');
  await untilDone();
  const canvas = find('.solution canvas');
  for (let zoom = 0; zoom < 13; zoom++) await canvas.press('+');
  await untilSaid('solution', /For t from 49993\.9 to 50006\.1/);
  await canvas.press('ArrowRight');
  const readout = () => find('.solution .readout').innerText();
  await expect.poll(readout).toMatch(/q = /);
  const [t, q] = (await readout())
    .replaceAll('−', '-')
    .match(/-?[\d.]+/g)
    .map(Number);
  // Verlet's frequency is 2 asin(h/2)/h.
  expect(Math.abs(q - Math.cos(200 * Math.asin(0.005) * t))).toBeLessThan(0.02);
  await find('.energy canvas').press('ArrowRight');
  await untilShown('.energy .readout', /^t = 50000\.1/);
  await press('Reset zoom');
  await untilSaid('solution', /For t from 0 to 100000/);
});

test('the SVG has its lines and labels, the PNG its size, and the CSV every digit', async () => {
  await openWithPreview('export.osc');
  await untilDone();
  await find('.solution').getByRole('button', { name: 'SVG' }).click();
  const svg = String(await saved('export-solution.svg'));
  const curves = svg.match(/<path[^>]*stroke="rgb\(0,114,178\)"[^>]*>/g);
  expect(curves.join().match(/ L /g).length).toBeGreaterThan(300);
  expect(svg).toMatch(/>t<\/text>[^]*>q<\/text>|>q<\/text>[^]*>t<\/text>/);

  await find('.solution').getByRole('button', { name: 'PNG' }).click();
  const png = await saved('export-solution.png');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 1920]);

  await press('CSV');
  await workbench.page.getByText('The number of equally spaced times').waitFor();
  await workbench.page.keyboard.type('11\n');
  const rows = String(await saved('export-samples.csv'))
    .trim()
    .split('\n');
  expect([rows[0], rows.length]).toEqual(["t,q,q'", 12]);
  expect(Number(rows[4].split(',')[1])).toBeCloseTo(Math.cos(6), 12);
  expect(pageErrors).toEqual([]);
});

test('a lattice has a colour map and a profile that plays, and the keyboard reaches them', async () => {
  await openWithPreview('waves.osc');
  await untilSaid('waves', /as colours/);
  await workbench.preview.getByRole('tab', { name: 'Overview' }).press('ArrowRight');
  await untilShown('.page[data-tab=solution] .solution canvas');
  for (const key of ['ArrowRight', 'ArrowRight']) await workbench.page.keyboard.press(key);
  await untilShown('.page[data-tab=waves] .profile');
  await untilSaid('profile', /At t = 0\.\d+:/);
  await press('Play');
  await untilSaid('profile', /At t = [1-9]/);
  await press('Pause');
  await workbench.preview.getByRole('slider', { name: 'Time' }).press('End');
  await untilSaid('profile', /At t = 50:/);
});

test('a sweep is drawn, and follows an edit', async () => {
  await openWithPreview('sweep.osc');
  await untilShown('.sweep .detail', /^21 runs/);
  await untilSaid('sweep', /max\(q'\) from 1 to 3\./);
  await workbench.setText('sweep.osc', oscillator(1, "time: 0 .. 10\nsweep: omega in 4 .. 5 by 0.5\nplot: max(q')"));
  await untilSaid('sweep', /max\(q'\) from 4 to 5\./);
});

test('shooting shows its eigenvalue, and counts the digits of a large wave from its size', async () => {
  await openWithPreview('schrodinger-harmonic.osc');
  await untilShown('.found strong', /^E = 5\.5$/);
  await untilSaid('shooting', /zero at E = 5\.5\./);
  expect(await find('.run-error').textContent()).toMatch(/^About (9|1\d) correct digits/);
});

test('a periodic solution shows its harmonics and its multipliers', async () => {
  await openWithPreview('steady-state.osc');
  await untilShown('.found strong', /^Unstable orbit/);
  await untilShown('.harmonics canvas');
  expect(await find('.multipliers .detail').textContent()).toMatch(/^largest modulus 1\.\d/);
});

test('a resonance curve shows its folds, and a picked orbit becomes the initial values', async () => {
  await openWithPreview('resonance-curve.osc');
  await untilDone();
  await untilSaid('branches', /Fold at 1\.57\d+\. Fold at 1\.26/);
  await untilShown('.found strong', '2 folds');
  const { width, height } = await find('.branches canvas').boundingBox();
  await find('.branches canvas').click({ position: { x: width - 18, y: height - 50 } });
  await untilShown('.picked h2', 'Orbit at w = 2.5');
  await press('Use as initial values');
  // The linear response, -force/(w^2 - 1).
  await expect.poll(() => textOf('resonance-curve.osc')).toMatch(/w = 2\.5[^]*q\(0\) = -0\.076/);
});

test('an optimal control shows its objective and its switches', async () => {
  await openWithPreview('chemostat.osc');
  await untilShown('.found strong', 'mean(s) = 2.89257821184');
  expect(await find('.control .detail').textContent()).toMatch(/^switches at t = 2\.0\d+, 6\.6\d+$/);
});

test('after fast edits the last one wins, and the previews of two files never mix', async () => {
  const { page } = workbench;
  await openWithPreview('one.osc');
  await untilShown('h1', 'one');
  // One page loads at a time: of two that load at once, VS Code 1.100 in a browser may never start the second.
  await page.getByRole('tab', { name: /^Preview one\.osc/ }).click();
  await workbench.runCommand('View: Move Editor Group Down');
  await page.getByRole('tab', { name: /^one\.osc/ }).click();
  await openWithPreview('two.osc');
  const titles = async () =>
    (await Promise.all([0, 1].map((at) => workbench.previewAt(at).locator('h1').textContent()))).sort();
  await expect.poll(titles).toEqual(['one', 'two']);
  for (let edit = 0; edit < 12; edit++) {
    // Every other run would never end.
    write('one.osc', edit % 2 ? fixed(edit, `one ${edit}`) : ENDLESS);
    await workbench.setText('two.osc', edit % 2 ? fixed(edit, `two ${edit}`) : ENDLESS);
    await page.keyboard.press('ControlOrMeta+S');
  }
  await expect.poll(titles).toEqual(['one 11', 'two 11']);
  for (const at of [0, 1]) await workbench.previewAt(at).locator('.page[data-status=done]:not(.stale)').waitFor();
});

test('500 runs leave the page no more charts and hardly more memory, and closing it frees them', async () => {
  const { page } = workbench;
  const tools = await page.context().newCDPSession(page);
  await openWithPreview('sliding.osc');
  await untilDone();
  const measureAfter = async (runs) => {
    await workbench.preview.getByRole('slider', { name: 'omega' }).evaluate(async (slider, count) => {
      const { dataset } = document.querySelector('.page');
      const tabs = [...document.querySelectorAll('[role=tab]')];
      // As under a hand, the slider moves on while earlier runs are still on their way.
      for (let [frame, run] = [0, 0]; run < count; frame++) {
        const before = dataset.run;
        slider.valueAsNumber = 101 + (frame % 50);
        slider.dispatchEvent(new Event('input'));
        await new Promise(requestAnimationFrame);
        if (dataset.run === before) continue;
        run++;
        if (run % 25 === 10 || run % 25 === 12) tabs[run % 25 === 10 ? 3 : 0].click();
      }
    }, runs);
    await untilDone();
    await tools.send('HeapProfiler.collectGarbage');
    const { usedSize } = await tools.send('Runtime.getHeapUsage');
    return { usedSize, ...(await tools.send('Memory.getDOMCounters')) };
  };
  const [early, late] = [await measureAfter(50), await measureAfter(500)];
  expect(await find('canvas').count()).toBe(3);
  expect(late.usedSize - early.usedSize).toBeLessThan(4e6);
  expect(late.jsEventListeners - early.jsEventListeners).toBeLessThan(100);
  await workbench.runCommand('View: Close All Editors');
  await expect.poll(() => page.frames().filter((frame) => frame.url().includes('webview')).length).toBe(0);
});

test('a preview survives a reload of the window, with its tab, its sliders and its pin', async () => {
  await openWithPreview('reload.osc');
  await untilShown('h1', 'First');
  await press('Spectrum', 'tab');
  await untilDone();
  await press('Pin');
  const omega = workbench.preview.getByRole('textbox', { name: 'Value of omega' });
  await omega.fill('1.5');
  await omega.press('Enter');
  await untilSaid('spectrum', /q peaks at frequency 1\.[45]/);
  await untilDone();
  await workbench.reload();
  await untilShown('h1', 'First');
  await untilSaid('spectrum', /q peaks at frequency 1\.[45]/);
  expect(await omega.inputValue()).toBe('1.5');
  await untilShown('.spectrum .legend', 'pinned: ω = 1');
  await workbench.setText('reload.osc', fixed(2, 'Second'));
  await untilShown('h1', 'Second');
});

test('with onSave, errors are underlined at once but the plot changes only on save', async () => {
  const { page } = workbench;
  write('.vscode/settings.json', '{ "oscilla.preview.update": "onSave" }');
  // A window reads its settings as it loads, whereas nothing tells when it has noticed a changed file.
  await workbench.reload();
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
