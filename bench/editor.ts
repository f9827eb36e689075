import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '../scripts/editor/server';
import { Workbench } from '../scripts/editor/workbench';
import { buildVsix } from '../scripts/vsix';
import { milliseconds, printTable } from './shared';

const EXAMPLES = ['duffing.osc', 'fpu.osc'];
/** It has no equation, so a save goes all the way to a worker and back, and nothing is solved or drawn. */
const EMPTY = { name: 'empty.osc', text: 'omega = 1\n' };
const DRAG_SECONDS = 3;
const SAVES = 15;

/** Code for the page, as text, since this file is compiled without a browser's types. */
const WATCH_PICTURES = `{
  const page = document.querySelector('.page');
  const latest = () => [page.dataset.run, page.dataset.refused].join();
  let run = latest();
  window.pictures = [];
  window.arrivals = [];
  addEventListener('message', ({ data }) => {
    const isResult = data.some?.(({ type, status }) => type === 'outline' || status?.kind === 'refused');
    if (isResult) arrivals.push(performance.timeOrigin + performance.now());
  });
  // The number changes as a run is drawn. A task queued from there comes after the frame has been painted.
  new MutationObserver(() => {
    if (latest() === run) return;
    run = latest();
    setTimeout(() => pictures.push(performance.timeOrigin + performance.now()));
  }).observe(page, { attributeFilter: ['data-run', 'data-refused'] });
}`;

/** Moves the slider of omega to and fro by one position in every frame, as a hand would. Gives the pictures drawn. */
const DRAG = `new Promise((resolve) => {
  const slider = document.querySelector('input[type=range][aria-label=omega]');
  const [middle, started, before] = [slider.valueAsNumber, performance.now(), pictures.length];
  let frame = 0;
  const move = () => {
    if (performance.now() > started + ${1000 * DRAG_SECONDS}) return resolve(pictures.length - before);
    slider.valueAsNumber = middle + Math.abs((frame++ % 120) - 60) - 30;
    slider.dispatchEvent(new Event('input'));
    requestAnimationFrame(move);
  };
  move();
})`;

const WATCH_KEYS = `addEventListener('keydown', (event) => (window.pressed = performance.timeOrigin + event.timeStamp), true)`;

async function measure(workbench: Workbench, name: string, text: string): Promise<string[]> {
  const { page } = workbench;
  const isEmpty = name === EMPTY.name;
  await workbench.openFile(name);
  await workbench.runCommand('Oscilla: Open Preview to the Side');
  const done = workbench.preview.locator(`.page[data-status=${isEmpty ? 'refused' : 'done'}]`);
  const frame = await (await done.elementHandle())?.ownerFrame();
  if (!frame) throw new Error('The preview did not open.');
  await frame.evaluate(WATCH_PICTURES);

  // The first drag warms up the worker and the page.
  let pictures = 0;
  for (let drag = 0; drag < 2 && !isEmpty; drag++) pictures = await frame.evaluate<number>(DRAG);
  if (!isEmpty) await workbench.preview.getByRole('button', { name: 'Reset', exact: true }).click();

  const [delays, arrivals]: number[][] = [[], []];
  for (let save = 1; save <= SAVES; save++) {
    await workbench.setText(name, text.replace(/^omega = \d+/m, `$&.${String(save).padStart(2, '0')}`));
    // One looks at the text for a moment, in which the editor checks it.
    await page.waitForTimeout(600);
    await done.waitFor();
    const before = await frame.evaluate<number>('pictures.length');
    await frame.evaluate('arrivals.length = 0');
    await page.keyboard.press('ControlOrMeta+S');
    let drawn: number | undefined;
    while (drawn === undefined) {
      await page.waitForTimeout(300);
      drawn = await frame.evaluate<number | undefined>(`pictures[${before}]`);
    }
    const pressed = await page.evaluate<number>('pressed');
    delays.push((drawn - pressed) / 1000);
    arrivals.push(((await frame.evaluate<number>('arrivals[0]')) - pressed) / 1000);
  }
  await workbench.runCommand('View: Close All Editors');
  await page.locator('iframe.webview').waitFor({ state: 'detached' });
  for (const times of [delays, arrivals]) times.sort((a, b) => a - b);
  return [
    name,
    pictures ? (pictures / DRAG_SECONDS).toFixed(0) : '-',
    milliseconds(delays[SAVES >> 1]),
    milliseconds(arrivals[SAVES >> 1]),
    milliseconds(delays[SAVES - 1]),
  ];
}

/** In a real VS Code, with the overview open: the pictures a second while dragging, and from Ctrl+S to the picture. */
export async function editor(): Promise<void> {
  await buildVsix();
  const folder = temporaryFolder();
  for (const name of EXAMPLES) copyFileSync(path.join('examples', name), path.join(folder, name));
  writeFileSync(path.join(folder, EMPTY.name), EMPTY.text);
  const settings = { 'oscilla.preview.update': 'onSave', 'editor.quickSuggestions': { other: 'off' } };
  const workbench = await Workbench.open(folder, settings);
  try {
    await workbench.page.evaluate(WATCH_KEYS);
    const rows: string[][] = [];
    for (const name of [...EXAMPLES, EMPTY.name])
      rows.push(await measure(workbench, name, readFileSync(path.join(folder, name), 'utf8')));
    printTable(
      [
        'Example',
        'Frames a second',
        `Save to picture, median of ${SAVES}`,
        'Of that, until the page has the numbers',
        'Slowest',
      ],
      rows,
    );
  } finally {
    await workbench.close();
  }
}
