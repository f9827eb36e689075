// Along a branch of relaxation orbits the fronts move. A straight step can only move one by about its own width, so
// the mesh is moved with them.

import { Mesh, PLACES } from '../mesh/mesh';
import type { Orbits } from './orbits';

/** A mesh stays where it is if no point would move by more than this part of its interval. */
const SLIGHT = 0.25;
/** No interval shrinks by more than this part in a step. */
const MOST_SQUEEZE = 0.5;

/**
 * The smooth shift δ of the mesh points that explains most of a tangent v: it minimises the integral of |v + δ u'|² + δ'².
 * The cycle is unrolled three times, so that the middle one of a plain tridiagonal system is periodic.
 */
function shiftsOf({ mesh, metric, family }: Orbits, slopes: Float64Array, tangent: Float64Array): Float64Array {
  const { intervals } = mesh;
  const [diagonal, right] = [0, 1].map(() => new Float64Array(3 * intervals + 1));
  for (let k = 0; k < 3 * intervals; k++) {
    const j = k % intervals;
    let [weight, pull] = [0, 0];
    for (let at = j * PLACES * family.size; at < (j + 1) * PLACES * family.size; at++) {
      weight += metric[at] * slopes[at] ** 2;
      pull -= metric[at] * slopes[at] * tangent[at];
    }
    for (const end of [k, k + 1]) {
      diagonal[end] += weight / 2 + 1 / mesh.width(j);
      right[end] += pull / 2;
    }
    const factor = 1 / (mesh.width(j) * diagonal[k]);
    diagonal[k + 1] -= factor / mesh.width(j);
    right[k + 1] += factor * right[k];
  }
  for (let k = 3 * intervals; k >= intervals; k--)
    right[k] = (right[k] + (k < 3 * intervals ? right[k + 1] / mesh.width(k % intervals) : 0)) / diagonal[k];
  return Float64Array.of(...right.subarray(intervals, 2 * intervals), right[intervals]);
}

/** A guess one step along a free orbit's branch, on a mesh that has moved. To first order it is x + step tangent. */
export function withMovedFronts(
  orbits: Orbits,
  x: Float64Array,
  tangent: Float64Array,
  step: number,
): { mesh: Mesh; guess: Float64Array } | undefined {
  const { mesh, family } = orbits;
  const slopes = mesh.slopes(x, family.size);
  const shifts = shiftsOf(orbits, slopes, tangent).map((shift) => step * shift);
  const widths = mesh.points.subarray(1).map((_, j) => mesh.width(j));
  if (widths.every((width, j) => Math.abs(shifts[j]) <= SLIGHT * width)) return undefined;
  if (widths.some((width, j) => !(shifts[j] - shifts[j + 1] <= MOST_SQUEEZE * width))) return undefined;
  const guess = x.map((value, at) => {
    if (at >= slopes.length) return value + step * tangent[at];
    const index = Math.floor(at / family.size);
    const j = Math.min(Math.floor(index / PLACES), mesh.intervals - 1);
    const share = (mesh.place(index) - mesh.points[j]) / widths[j];
    return value + step * tangent[at] + slopes[at] * (shifts[j] + share * (shifts[j + 1] - shifts[j]));
  });
  // The phase is free, so the first point stays at 0.
  return { mesh: new Mesh(mesh.points.map((s, j) => s + (shifts[j] - shifts[0]))), guess };
}
