import type { StabilityRegion } from '../../src/analysis/stability';
import type { Drawing, LegendEntry } from '../charts/drawing';
import { formatNumber } from '../format';
import { awaited, isBehind, type Plots } from './view';

const HEADING = 'Stability region';

/** The values of `StabilityRegion.kinds` from 1 on. Each name is also a colour of the style sheet. */
const KINDS = ['stable', 'periodic', 'unstable'];

function drawingOf(region: StabilityRegion): Drawing {
  const { columns, rows, vMax, zMin, zMax, kinds } = region;
  const modes = region.modes.filter((mode) => mode >= 0 && mode <= vMax);
  const levels = Float32Array.from(kinds, (kind) => (kind > 0 ? kind - 1 : NaN));
  const present = KINDS.filter((_, level) => levels.includes(level));
  const legend: LegendEntry[] = present.map((label) => ({ label, colour: label, shape: 'area' }));
  if (modes.length > 0) legend.push({ label: 'modes of M', colour: 'ink', shape: 'dot' });
  return {
    x: { title: 'V = (hω)²', min: 0, max: vMax },
    y: { title: 'z = h²ε', min: zMin, max: zMax },
    marks: [
      { kind: 'cells', x: [0, vMax], y: [zMin, zMax], columns, levels, shades: KINDS },
      { kind: 'dots', x: modes, y: modes.map(() => 0), colour: 'ink', size: 7 },
    ],
    legend,
    read(V, z) {
      const [column, row] = [(columns * V) / vMax, (rows * (z - zMin)) / (zMax - zMin)].map(Math.floor);
      return column >= 0 && column < columns ? (KINDS[levels[row * columns + column]] ?? '') : '';
    },
    description:
      `Where the method is ${present.join(' or ')} on q″ + ω²q = −εq, ` +
      `for V from 0 to ${formatNumber(vMax)} and z from ${formatNumber(zMin)} to ${formatNumber(zMax)}.`,
  };
}

/** The method on the test equation q'' + omega^2 q = -eps q, with this problem's modes at this step. */
export function stabilityPlot(): Plots {
  const drawings = new WeakMap<StabilityRegion, Drawing>();
  return {
    reads: ['stability'],
    cards(state) {
      const { stability } = state;
      if (!stability) return awaited('stability', HEADING);
      const { region } = stability;
      const card = { name: 'stability', heading: HEADING, isBehind: isBehind(state, stability) };
      if (!region) return [{ ...card, note: 'There is no stability region in the (V, z) plane for this run.' }];
      if (!drawings.has(region)) drawings.set(region, drawingOf(region));
      return [{ ...card, drawing: drawings.get(region) }];
    },
  };
}
