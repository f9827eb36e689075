import type { Pixels } from './surface';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

const bigEndian = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

function chunk(type: string, data: ArrayLike<number>): number[] {
  const body = new Uint8Array(4 + data.length);
  body.set(new TextEncoder().encode(type));
  body.set(data, 4);
  return [...bigEndian(data.length), ...body, ...bigEndian(crc32(body))];
}

/** As an address that an SVG can hold. It needs no canvas, so it serves the command too. */
export async function pngAddress({ columns, bytes }: Pixels): Promise<string> {
  const [stride, rows] = [4 * columns, bytes.length / (4 * columns)];
  // Each row begins with a 0, for no filter.
  const lines = new Uint8Array(rows * (stride + 1));
  for (let row = 0; row < rows; row++)
    lines.set(bytes.subarray(row * stride, (row + 1) * stride), row * (stride + 1) + 1);
  const packed = await new Response(
    new Blob([lines]).stream().pipeThrough(new CompressionStream('deflate')),
  ).arrayBuffer();
  const header = [...bigEndian(columns), ...bigEndian(rows), 8, 6, 0, 0, 0];
  const file = [...SIGNATURE, ...chunk('IHDR', header), ...chunk('IDAT', new Uint8Array(packed)), ...chunk('IEND', [])];
  return `data:image/png;base64,${btoa(file.map((byte) => String.fromCharCode(byte)).join(''))}`;
}
