/** Vectors that generated code can address. They live until the arena is released. */
export class Arena {
  /** A vector of zeros. */
  vector(length: number): Float64Array {
    return new Float64Array(length);
  }

  /** No vector of the arena, and no code bound to it, may be used afterwards. */
  release(): void {}
}
