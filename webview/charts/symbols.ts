import type { SymbolShape } from './drawing';

const polygon = (sides: number, radius: number, turn = 0): number[][] =>
  Array.from({ length: sides }, (_, k) => {
    const angle = (2 * Math.PI * (k + turn)) / sides;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });

/** The corners of each shape in pixels. All have about the same area. */
export const SYMBOLS: Record<SymbolShape, readonly (readonly number[])[]> = {
  circle: polygon(16, 4.4),
  square: polygon(4, 5.4, 1 / 2),
  diamond: polygon(4, 5.6),
  triangle: polygon(3, 6.2),
  star: polygon(10, 7).map((corner, k) => corner.map((part) => (k % 2 === 0 ? part : 0.45 * part))),
};
