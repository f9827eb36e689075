import type { Cells } from './drawing';
import type { Palette, Pixels } from './surface';

const STEPS_BETWEEN_SHADES = 64;

const images = new WeakMap<Float32Array, { palette: Palette; image: Pixels }>();

/** Each blend of the shades as the four bytes of a pixel. */
function blendsOf(shades: Cells['shades'], palette: Palette): Uint32Array {
  const channels = shades.map((shade) => palette.channels(shade));
  const bytes = new Uint8ClampedArray(4 * (STEPS_BETWEEN_SHADES * (shades.length - 1) + 1)).map((_, at) => {
    const level = Math.floor(at / 4) / STEPS_BETWEEN_SHADES;
    const share = level % 1;
    return (1 - share) * channels[Math.floor(level)][at % 4] + share * channels[Math.ceil(level)][at % 4];
  });
  return new Uint32Array(bytes.buffer);
}

/** A pixel for each cell, with the first row at the top. */
export function imageOf(
  { columns, levels, shades }: Pick<Cells, 'columns' | 'levels' | 'shades'>,
  palette: Palette,
): Pixels {
  const known = images.get(levels);
  if (known?.palette === palette) return known.image;
  const blends = blendsOf(shades, palette);
  const image = { columns, bytes: new Uint8ClampedArray(4 * levels.length) };
  const pixels = new Uint32Array(image.bytes.buffer);
  for (let at = 0; at < levels.length; at++) {
    if (levels[at] >= 0)
      pixels[at] = blends[Math.min(blends.length - 1, Math.round(STEPS_BETWEEN_SHADES * levels[at]))];
  }
  images.set(levels, { palette, image });
  return image;
}
