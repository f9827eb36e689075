// The solution at the point of a branch that the reader has picked.

import type { DiagramPicture } from '../../src/views/branches';
import type { Card, Curve } from '../charts/drawing';
import { describeRange, extentOf, legendOf, sharedTitle } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { formatNumber } from '../format';
import type { PageState, Picked } from '../state';
import { eigenvaluesCard, multipliersCard } from './orbit';

const MOST_DRAWN = 6;

/** Until the reader picks one that exists: the first orbit that is a mark, or the middle of the last branch. */
export function pickOf({ picked }: PageState, { branches, marks }: DiagramPicture): Picked {
  if (picked && picked.point < branches[picked.branch]?.values.length) return picked;
  const last = branches.findLastIndex(({ values }) => values.length > 0);
  return marks.find(({ period }) => period) ?? { branch: last, point: branches[last].values.length >> 1 };
}

export function stateAt({ branches, components }: DiagramPicture, { branch, point }: Picked): Float64Array {
  return branches[branch].states.slice(point * components.length, (point + 1) * components.length);
}

function orbitCard({ branches, components }: DiagramPicture, { branch, point }: Picked, place: string): Card {
  const { orbits, orbitStarts, periods } = branches[branch];
  const width = components.length + 1;
  const rows = orbits.subarray(width * orbitStarts[point], width * orbitStarts[point + 1]);
  const column = (at: number): Float32Array => rows.filter((_, k) => k % width === at);
  const card = { name: 'picked', heading: `Orbit at ${place}`, detail: `period ${formatNumber(periods[point], 8)}` };
  const velocity = components.indexOf(`${components[0]}'`);
  if (components.length === 2 || (components.length === 3 && velocity < 0)) {
    const [x, y] = [column(1), column(2)];
    return {
      ...card,
      drawing: {
        x: { title: components[0], ...extentOf([x]) },
        y: { title: components[1], ...extentOf([y]) },
        marks: [
          { kind: 'line', x, y, colour: seriesColour(branch) },
          { kind: 'dots', x: [x[0]], y: [y[0]], colour: seriesColour(branch), size: 6 },
        ],
        description: `${describeRange(components[0], x)}, ${describeRange(components[1], y)}.`,
      },
    };
  }
  const names = components.slice(0, Math.min(MOST_DRAWN, velocity < 0 ? Infinity : velocity));
  const curves = names.map((name, at): Curve => ({
    kind: 'line',
    name,
    x: column(0),
    y: column(at + 1),
    colour: seriesColour(at),
  }));
  return {
    ...card,
    drawing: {
      x: { title: 't', min: 0, max: periods[point] },
      y: { title: sharedTitle(names), ...extentOf(curves.map(({ y }) => y)) },
      marks: curves,
      legend: legendOf(names),
      description: `${curves.map(({ name, y }) => describeRange(name!, y)).join(', ')}.`,
    },
  };
}

export function pickedCards(diagram: DiagramPicture, picked: Picked): Card[] {
  const { name, branches, components } = diagram;
  const { values, spectra, stable, orbitStarts } = branches[picked.branch];
  const { point } = picked;
  const place = `${name} = ${formatNumber(values[point], 7)}`;
  const spectrum = components
    .map((_, k) => 2 * (point * components.length + k))
    .map((at) => [spectra[at], spectra[at + 1]] as const)
    .filter(([real]) => Number.isFinite(real));
  const isMark = diagram.marks.some((mark) => mark.branch === picked.branch && mark.point === point);
  const stability = isMark ? 'neutral' : stable[point] === 1 ? 'stable' : 'unstable';
  if (orbitStarts[point] === orbitStarts[point + 1])
    return spectrum.length > 0 ? [eigenvaluesCard(spectrum, stability, `Eigenvalues at ${place}`)] : [];
  return [
    orbitCard(diagram, picked, place),
    ...(spectrum.length > 0 ? [multipliersCard({ multipliers: spectrum, stability })] : []),
  ];
}
