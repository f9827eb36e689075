import type { Outline } from '../../src/views/outline';
import type { PlanePicture } from '../../src/views/plane/planes';
import type { Path } from '../../src/views/types';
import type { Card, Curve, Drawing, LegendEntry } from '../charts/drawing';
import { rangeOf } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { pairChooser } from '../controls/choosers';
import { player } from '../controls/player';
import { controlRow, onPage } from '../dom';
import { formatCount, formatNumber } from '../format';
import { styleOf, summaryOf, tabOf } from '../state';
import type { Store } from '../store';
import { flowParts } from './flow';
import { keptOf, marksOf, type NamedPath, planeAround } from './planes';
import { addsOrbits, clearButton, startHandle } from './seeds';
import { Projection, USUAL_TURN } from './space';
import { awaited, doubtOf, faint, figureId, isBehind, joined, type Plots } from './view';

const ADDED = 'series-4';
/** Of one playing through the time in view. */
const FRAMES = 450;

/** Where an orbit is at a time, between its points. */
function pointAt({ x, y, t }: Path, time: number): { x: number[]; y: number[] } {
  const at = t?.findIndex((one, k) => (time - one) * (t[k + 1] - time) >= 0) ?? -1;
  if (!t || at < 0) return { x: [], y: [] };
  const share = (time - t[at]) / (t[at + 1] - t[at]) || 0;
  return { x: [x[at] + share * (x[at + 1] - x[at])], y: [y[at] + share * (y[at + 1] - y[at])] };
}

/** The orbits with their starts, and at a time of playing with a point on each. */
function orbitMarks(
  own: readonly NamedPath[],
  kept: readonly NamedPath[],
  added: readonly Path[],
  time?: number,
): Curve[] {
  const lines = marksOf('line', own, own);
  const colours = [...lines.map(({ colour }) => colour), ...added.map(() => ADDED)];
  return [
    ...marksOf('line', kept, own).map(faint),
    ...added.map(({ x, y }): Curve => ({
      kind: 'line',
      x,
      y,
      colour: ADDED,
      size: 1.2,
      dash: [10, 2],
      hasArrows: true,
    })),
    ...lines.map((line) => ({ ...line, hasArrows: own.length === 1 })),
    ...own.map(({ x, y }, at): Curve => ({
      kind: 'dots',
      x: x.subarray(0, 1),
      y: y.subarray(0, 1),
      colour: colours[at],
      size: 9,
    })),
    ...(time === undefined ? [] : [...own, ...added]).flatMap((path, at): Curve[] => [
      { kind: 'dots', ...pointAt(path, time!), colour: 'ink', size: 12 },
      { kind: 'dots', ...pointAt(path, time!), colour: colours[at], size: 8 },
    ]),
  ];
}

function legendFor({ curves, added = [] }: PlanePicture, ofCurves: readonly LegendEntry[] = []): LegendEntry[] {
  const isAlone = curves.length === 1;
  return [
    ...(isAlone ? [{ label: 'solution', colour: seriesColour(0), shape: 'line' } as const] : ofCurves),
    ...(isAlone ? [{ label: 'start', colour: seriesColour(0), shape: 'dot' } as const] : []),
    ...(added.length > 0 ? [{ label: 'added', colour: ADDED, shape: 'dashes' } as const] : []),
  ];
}

function inSpace(store: Store, id: string, plane: PlanePicture, kept: readonly NamedPath[], time?: number): Drawing {
  const projection = new Projection([...plane.curves, ...kept], plane.isSpace, styleOf(store.state, id));
  const [own, behind] = [plane.curves, kept].map((list) =>
    list.map((path) => ({ ...projection.of(path), names: path.names })),
  );
  const { legend, description } = planeAround(plane.curves, []);
  const frame = projection.frame(plane.curves[0].names);
  return {
    ...frame,
    marks: [...frame.marks, ...orbitMarks(own, behind, [], time)],
    legend: legendFor(plane, legend),
    description: `${description} Seen from ${(styleOf(store.state, id).turn ?? USUAL_TURN).join('° and ')}°.`,
    turn(across, up) {
      const style = styleOf(store.state, id);
      const [azimuth, elevation] = style.turn ?? USUAL_TURN;
      const tenths = (degrees: number): number => Math.round(10 * degrees) / 10;
      store.restyle(id, {
        ...style,
        turn: [tenths((azimuth - 240 * across) % 360), tenths(Math.max(-90, Math.min(90, elevation - 180 * up)))],
      });
    },
  };
}

function inPlane(
  store: Store,
  { variable }: Outline,
  plane: PlanePicture,
  kept: readonly NamedPath[],
  time?: number,
): Pick<Card, 'drawing' | 'detail' | 'remarks'> {
  const { curves, added, flow, place } = plane;
  const [{ names, x, y }] = curves;
  const around = planeAround(curves, kept);
  const parts = flow && flowParts(flow, names, names[0] === variable);
  const zoomed = store.state.viewSettings.boxes?.[place];
  const box = zoomed ?? flow?.box;
  const axes = { x: { ...around.x, ...box?.x }, y: { ...around.y, ...box?.y } };
  const handle = added && !store.state.viewSettings.window ? startHandle(store, names, [x[0], y[0]], axes) : undefined;
  const unmarked = flow?.hasMoreEquilibria ? 'Equilibria that crowd or form a curve are not marked. ' : '';
  const hint = added && `${unmarked}${handle ? 'Drag the start, or click' : 'Click'} to add an orbit.`;
  const rests = parts?.remarks ?? [];
  const count = rests.length === 1 ? rests[0] : `${rests.length} equilibria`;
  return {
    detail: parts?.detail,
    remarks: hint ? (rests.length > 1 ? [`${count}. ${hint}`, ...rests] : [[...rests, hint].join('. ')]) : undefined,
    drawing: {
      ...around,
      ...axes,
      equalAxes: plane.isSpace ? 'shrink' : undefined,
      marks: [...(parts?.ground ?? []), ...orbitMarks(curves, kept, added ?? [], time), ...(parts?.front ?? [])],
      legend: [...legendFor(plane, around.legend), ...(parts?.legend ?? [])],
      snaps: parts?.snaps,
      handle,
      pick: added && addsOrbits(store, place),
      frame: {
        isZoomed: zoomed !== undefined,
        zoom: (to) => store.changeViewSoon({ boxes: { ...store.state.viewSettings.boxes, [place]: to } }),
      },
      description: [
        around.description,
        ...rests.map((line) => `${line}.`),
        ...(added?.length ? [`With ${formatCount(added.length, 'added orbit')}.`] : []),
      ].join(' '),
    },
  };
}

/** Orbits, what `plot: y against x` asks for, and the phase plane of the reader's choice. */
export function phasePlots(store: Store): Plots {
  const chooser = onPage(() => pairChooser((phasePair) => store.changeView({ phasePair })));
  const play = onPage(() => player(store));
  const newTools = () => ({ row: onPage(controlRow), clear: clearButton(store) }) as const;
  const tools: ReturnType<typeof newTools>[] = [];
  return {
    reads: ['phase', 'summary', 'moment'],
    cards(state, outline) {
      const { phase, pinned, moment } = state;
      if (!phase) return awaited('phase', 'Phase plane');
      const isOwnTab = tabOf(state) === 'phase';
      const reached = rangeOf([phase.planes[0].curves[0].t ?? []]);
      const [from, to] =
        outline.time.end > outline.time.start ? [reached.min, reached.max] : [reached.max, reached.min];
      const times = Float64Array.from({ length: FRAMES + 1 }, (_, frame) => from + ((to - from) * frame) / FRAMES);
      const frame = Math.round((moment ?? 0) * FRAMES);
      const canPlay = (isOwnTab || outline.leads) && reached.min < reached.max;
      const time = canPlay && frame > 0 ? times[frame] : undefined;
      const isCut = summaryOf(state)?.run.finished === false && reached.min < reached.max;
      return phase.planes.slice(0, isOwnTab ? undefined : 1).map((plane, at): Card => {
        const { curves, place } = plane;
        const kept = keptOf(curves, pinned.phase?.planes.flatMap((one) => one.curves) ?? []);
        const { detail, ...parts } = curves[0].z
          ? {
              drawing: inSpace(store, figureId('phase', at), plane, kept, time),
              detail: undefined,
              remarks: ['Drag to turn it.'],
            }
          : inPlane(store, outline, plane, kept, time);
        const { row, clear } = (tools[at] ??= newTools());
        const isInPieces = curves.some(({ x }) => x.some(Number.isNaN));
        const [across, up] = curves[0].names;
        return {
          name: 'phase',
          heading: plane.heading,
          detail: joined(
            detail,
            isInPieces && 'pieces from all over the run',
            isCut && `up to ${outline.variable} = ${formatNumber(to)}`,
            doubtOf(state),
          ),
          controls: row(
            plane.isChosen && chooser(outline.offered, outline.offered, [across, up]),
            clear(place),
            at === 0 && canPlay && play(times, frame),
          ),
          isBehind: isBehind(state, phase),
          ...parts,
        };
      });
    },
  };
}
