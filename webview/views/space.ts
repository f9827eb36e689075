import type { FigureStyle } from '../../src/language/figure';
import type { Path } from '../../src/views/types';
import type { Extent } from '../../src/views/view-settings';
import type { Curve, Drawing, Labels } from '../charts/drawing';
import { extentOf } from '../charts/series';
import { roundTicks } from '../charts/ticks';
import { formatNumber, typesetNames } from '../format';

/** The azimuth and the elevation of the eye, in degrees. */
export const USUAL_TURN = [30, 20] as const;

/** From the middle of a cube of side 2 to the edge of the picture, across and up. */
const REACH = { x: 1.9, y: 1.75 };

type Point = readonly number[];

/** Curves in a cube, seen from afar. Each axis has its own scale, unless all are lengths. */
export class Projection {
  private readonly extents: readonly Extent[];
  private readonly across: Point;
  private readonly up: Point;
  /** On each axis, the end of the cube that is farther from the eye. */
  private readonly far: Point;

  constructor(
    paths: readonly Path[],
    isSpace: boolean,
    private readonly style: FigureStyle,
  ) {
    const extents = (['x', 'y', 'z'] as const).map((axis) => extentOf(paths.map((path) => path[axis] ?? [])));
    const half = Math.max(...extents.map(({ min, max }) => max / 2 - min / 2));
    this.extents = extents.map(({ min, max }) =>
      isSpace ? { min: (min + max) / 2 - half, max: (min + max) / 2 + half } : { min, max },
    );
    const [azimuth, elevation] = (style.turn ?? USUAL_TURN).map((degrees) => (degrees * Math.PI) / 180);
    const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
    this.across = [cos, sin, 0];
    this.up = [-sin * Math.sin(elevation), cos * Math.sin(elevation), Math.cos(elevation)];
    this.far = [-sin, cos, -elevation].map((depth) => (depth < 0 ? -1 : 1));
  }

  of({ x, y, z, t }: Path): Path {
    const along = (direction: Point): Float64Array =>
      x.map(
        (_, at) =>
          direction[0] * this.inCube(0, x[at]) +
          direction[1] * this.inCube(1, y[at]) +
          direction[2] * this.inCube(2, z![at]),
      );
    return { x: along(this.across), y: along(this.up), t };
  }

  /** The three far walls with their grids, and the numbers and names along three edges. */
  frame(names: readonly string[]): Pick<Drawing, 'x' | 'y' | 'equalAxes' | 'marks'> {
    const { far, style } = this;
    const ticks = this.extents.map(({ min, max }) => roundTicks(min, max, 6));
    const onWalls = (axis: number, place: number): Point[] => {
      const [one, other] = [1, 2].map((turn) => (axis + turn) % 3);
      const corner = far.with(axis, place);
      return [corner.with(one, -far[one]), corner, corner.with(other, -far[other]), [NaN, NaN, NaN]];
    };
    const grid = ticks.flatMap((values, axis) => values.flatMap((value) => onWalls(axis, this.inCube(axis, value))));
    const edges = [0, 1, 2].flatMap((axis) => [-1, 1].flatMap((end) => onWalls(axis, end)));
    // The two near edges of the floor, and the upright edge on the left.
    const left = this.across[0] * far[0] - this.across[1] * far[1] < 0 ? 1 : -1;
    const beside = (axis: number, place: number, out: number): Point =>
      axis === 2
        ? [left * far[0] * out, -left * far[1] * out, place]
        : [-far[0] * out, -far[1] * out, far[2] * (1 + (out - 1) / 3)].with(axis, place);
    const titles = names.map((name, axis) => [style.x, style.y][axis]?.label ?? typesetNames(name));
    const words = [
      ...titles.map((text, axis) => ({ text, point: beside(axis, 0, axis === 2 ? 1.3 : 1.5) })),
      ...ticks.flatMap((values, axis) =>
        values.map((value) => ({
          text: formatNumber(value, 6),
          point: beside(axis, this.inCube(axis, value), axis === 2 ? 1.11 : 1.18),
        })),
      ),
    ];
    const labels: Labels = {
      kind: 'labels',
      ...this.flat(words.map(({ point }) => point)),
      texts: words.map(({ text }) => text),
      colour: 'quiet',
      isCentred: true,
    };
    const line = (points: Point[], colour: string): Curve => ({ kind: 'line', ...this.flat(points), colour, size: 1 });
    return {
      x: { title: names[0], min: -REACH.x, max: REACH.x },
      y: { title: names[1], min: -REACH.y, max: REACH.y },
      equalAxes: 'widen',
      marks: [line(grid, 'grid'), line(edges, 'field'), labels],
    };
  }

  private inCube(axis: number, value: number): number {
    const { min, max } = this.extents[axis];
    return (2 * (value - min)) / (max - min) - 1;
  }

  private flat(points: readonly Point[]): { x: number[]; y: number[] } {
    const along = (direction: Point): number[] =>
      points.map((point) => point.reduce((sum, part, at) => sum + part * direction[at], 0));
    return { x: along(this.across), y: along(this.up) };
  }
}
