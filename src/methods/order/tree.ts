/**
 * `f` is the force, or a derivative of it that acts on the children. `step` is a power of h, which as a leaf stands
 * for t or q'. `matrix` is a factor M or omega^2, with the `step` after it, and `state` is q itself.
 */
export type Vertex = 'f' | 'step' | 'matrix' | 'state';

export interface Tree {
  readonly vertex: Vertex;
  readonly children: readonly Tree[];
}

/** The vertices between a derivative of f and one of its arguments: this many, and then `end` if there is one. */
export function chain(length: number, end?: Tree): Tree {
  const children = length > 1 ? [chain(length - 1, end)] : end ? [end] : [];
  return length === 0 ? end! : { vertex: length % 2 === 1 ? 'step' : 'matrix', children };
}

export type Glyphs = Readonly<Record<Vertex, string>>;

/** Butcher's trees have one kind of vertex. Those of second-order methods are drawn as in Wu, Liu and Shi, chapter 11. */
export function glyphsFor(isFirstOrder: boolean): Glyphs {
  return { f: isFirstOrder ? '•' : '○', step: '•', matrix: '·', state: '▪' };
}

/** Such as `•[•,•[•]]`: each vertex with its children in brackets. */
export function inBrackets({ vertex, children }: Tree, glyphs: Glyphs): string {
  const inside = children.map((child) => inBrackets(child, glyphs)).join(',');
  return glyphs[vertex] + (inside && `[${inside}]`);
}

/** With its root at the left, in a line for each leaf. */
export function inLines({ vertex, children }: Tree, glyphs: Glyphs): string[] {
  if (children.length === 0) return [glyphs[vertex]];
  return children.flatMap((child, at) => {
    const isLast = at === children.length - 1;
    const joint = at === 0 ? glyphs[vertex] + (isLast ? '─' : '┬') : isLast ? ' └' : ' ├';
    return inLines(child, glyphs).map((line, row) => (row === 0 ? joint : isLast ? '  ' : ' │') + line);
  });
}
