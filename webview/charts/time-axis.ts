import type { Chart } from 'chart.js';
import type { Picture } from '../../src/worker/page-messages';
import type { Axis } from './figure';
import { themeValue } from './theme';

/** The whole of the file's time, from left to right, even if the run goes backwards or stopped early. */
export function timeAxis({ time: { start, end } }: Picture): Axis {
  return { title: 't', min: Math.min(start, end), max: Math.max(start, end), reverse: end < start };
}

function shadeFrom({ ctx, chartArea, scales }: Chart, time: number, label: string): void {
  const { top, right, bottom, height } = chartArea;
  const left = Math.max(chartArea.left, scales.x.getPixelForValue(time));
  ctx.save();
  ctx.globalAlpha = 0.6;
  ctx.fillStyle = themeValue('paper');
  ctx.fillRect(left, top, right - left + 1, height);
  ctx.globalAlpha = 0.1;
  ctx.fillStyle = ctx.strokeStyle = themeValue('quiet');
  ctx.fillRect(left, top, right - left, height);
  ctx.globalAlpha = 1;
  ctx.setLineDash([3, 3]);
  ctx.stroke(new Path2D(`M ${left} ${top} V ${bottom}`));
  ctx.font = `11px ${themeValue('vscode-font-family')}`;
  ctx.textBaseline = 'top';
  ctx.fillStyle = themeValue('ink');
  if (ctx.measureText(label).width + 12 < right - left) ctx.fillText(label, left + 6, top + 5);
  ctx.restore();
}

export function shadeUnreached(chart: Chart, { run }: Picture): void {
  if (!run.finished) shadeFrom(chart, run.end.t, 'not reached');
}

/** Veils the times at which the solution's error is too large, or else those that the run did not reach. */
export function shadeDoubtful(chart: Chart, picture: Picture): void {
  const trustedUntil = picture.run.error?.trustedUntil;
  if (trustedUntil === undefined) shadeUnreached(chart, picture);
  else shadeFrom(chart, trustedUntil, 'not to be trusted');
}
