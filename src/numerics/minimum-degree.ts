import { forEachEntry, type SparseMatrix } from './sparse';

/** An order of elimination that keeps the factors of a pattern sparse, and what they cost in real multiplications. */
export interface Sparsity {
  readonly size: number;
  readonly order: Int32Array;
  readonly factorWork: number;
  /** This is also the number of entries in the factors. */
  readonly solveWork: number;
}

/** The graph of A + A^T without its diagonal. Node i has `length[i]` neighbours, from `start[i]` on. */
interface Graph {
  readonly start: Int32Array;
  readonly length: Int32Array;
  readonly neighbours: Int32Array;
}

/**
 * A row with one entry off the diagonal, such as x' = v, is eliminated first: that only moves its column onto the other
 * one, where the symmetric graph would see a clique. Gives that other column for such a row, and its own for the rest.
 */
function substitutions({ size, rowStart, columns }: SparseMatrix): Int32Array {
  const target = new Int32Array(size).map((_, row) => row);
  const isTarget = new Uint8Array(size);
  for (let row = 0; row < size; row++) {
    let [count, other] = [0, row];
    for (let at = rowStart[row]; at < rowStart[row + 1] && count < 2; at++) {
      if (columns[at] !== row) [count, other] = [count + 1, columns[at]];
    }
    if (count === 1 && !isTarget[row] && target[other] === other) isTarget[(target[row] = other)] = 1;
  }
  return target;
}

function graphOf(matrix: SparseMatrix, target: Int32Array): Graph {
  const { size } = matrix;
  const start = new Int32Array(size + 1);
  const forEachEdge = (visit: (row: number, column: number) => void): void =>
    forEachEntry(matrix, (row, column) => target[row] === row && visit(row, target[column]));
  forEachEdge((row, column) => {
    start[row + 1]++;
    start[column + 1]++;
  });
  for (let i = 0; i < size; i++) start[i + 1] += start[i];
  const [length, neighbours] = [new Int32Array(size), new Int32Array(start[size])];
  forEachEdge((row, column) => {
    neighbours[start[row] + length[row]++] = column;
    neighbours[start[column] + length[column]++] = row;
  });
  const seenBy = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    seenBy[i] = i;
    length[i] = 0;
    for (let at = start[i]; at < start[i + 1]; at++) {
      const j = neighbours[at];
      if (seenBy[j] !== i) neighbours[start[i] + length[i]++] = j;
      seenBy[j] = i;
    }
  }
  return { start, length, neighbours };
}

/** Nodes by their degree. First in is first out, so a band is eaten from both ends, which a processor can overlap. */
class DegreeQueue {
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  /** Each degree has a ring of nodes, whose head is entry `size + degree`. */
  constructor(private readonly size: number) {
    this.next = new Int32Array(2 * size + 1).map((_, at) => at);
    this.previous = this.next.slice();
  }

  add(node: number, degree: number): void {
    const { next, previous } = this;
    const head = this.size + degree;
    next[(previous[node] = previous[head])] = node;
    previous[(next[node] = head)] = node;
    this.least = Math.min(this.least, degree);
  }

  remove(node: number): void {
    const { next, previous } = this;
    next[previous[node]] = next[node];
    previous[next[node]] = previous[node];
  }

  take(): number {
    while (this.next[this.size + this.least] >= this.size) this.least++;
    const node = this.next[this.size + this.least];
    this.remove(node);
    return node;
  }
}

/**
 * The approximate minimum degree order (Amestoy, Davis and Duff 1996). An eliminated node stays as an element, which
 * stands for the clique of its members, so the fill is counted but never formed, and the time follows the entries of
 * the matrix and not those of its factors.
 */
export function analyseSparsity(matrix: SparseMatrix): Sparsity {
  const { size } = matrix;
  const target = substitutions(matrix);
  const { start, length, neighbours } = graphOf(matrix, target);
  /** How many nodes with equal neighbours a node stands for. 0 once it is eliminated, merged or set aside. */
  const weight = new Int32Array(size).fill(1);
  const nextMerged = new Int32Array(size).map((_, node) => node);
  const members = new Array<number[] | undefined>(size).fill(undefined);
  /** Of a node, a bound on its neighbours' weight. Of an element, its members' weight. */
  const degree = length.slice();
  /** Of an element, the weight of its members that are not the pivot's neighbours. */
  const outside = new Int32Array(size);
  const [touchedBy, hashes] = [new Int32Array(size).fill(-1), new Int32Array(size)];
  const queue = new DegreeQueue(size);

  const order = new Int32Array(size);
  let [placed, substituted] = [0, 0];
  forEachEntry(matrix, (row, column) => row !== column && target[column] !== column && substituted++);
  for (let node = 0; node < size; node++) if (target[node] !== node) weight[(order[placed++] = node)] = 0;
  let [factorWork, solveWork] = [substituted + 2 * placed, substituted + 2 * placed];

  // Nearly full rows, such as an arrow's, would be scanned at every step. They go last, as in the authors' AMD.
  const full: number[] = [];
  for (let node = 0; node < size; node++) {
    if (weight[node] === 0) continue;
    if (length[node] <= Math.max(16, 10 * Math.sqrt(size))) queue.add(node, length[node]);
    else weight[(full[full.length] = node)] = 0;
  }

  const place = (node: number, below: number): void => {
    order[placed++] = node;
    factorWork += below * (below + 1) + 1;
    solveWork += 2 * below + 1;
  };

  /** The pivot's neighbours, directly or through its elements, which it absorbs. */
  const gather = (pivot: number): number[] => {
    const clique: number[] = [];
    const include = (node: number): void => {
      if (weight[node] === 0 || touchedBy[node] === pivot) return;
      touchedBy[node] = pivot;
      clique.push(node);
      queue.remove(node);
    };
    for (let at = start[pivot], end = at + length[pivot]; at < end; at++) {
      const other = neighbours[at];
      include(other);
      members[other]?.forEach(include);
      members[other] = undefined;
    }
    return clique;
  };

  const measureElements = (pivot: number, node: number): void => {
    for (let at = start[node], end = at + length[node]; at < end; at++) {
      const element = neighbours[at];
      if (!members[element]) continue;
      if (touchedBy[element] !== pivot) outside[element] = degree[element];
      touchedBy[element] = pivot;
      outside[element] -= weight[node];
    }
  };

  /** Puts the pivot in place of the neighbours that it covers, and bounds the degree outside its clique. */
  const prune = (pivot: number, node: number): void => {
    let [kept, beyond, hash] = [start[node], 0, 0];
    for (let at = kept, end = at + length[node]; at < end; at++) {
      const other = neighbours[at];
      const share = members[other] ? outside[other] : touchedBy[other] === pivot ? 0 : weight[other];
      if (share === 0) members[other] = undefined;
      else {
        neighbours[kept++] = other;
        beyond += share;
        hash = (hash + Math.imul(other, other + 40503)) | 0;
      }
    }
    neighbours[kept++] = pivot;
    length[node] = kept - start[node];
    degree[node] = Math.min(degree[node], beyond);
    hashes[node] = hash;
  };

  const listOf = (node: number): Int32Array => neighbours.subarray(start[node], start[node] + length[node]).sort();
  const mergeIfEqual = (node: number, other: number): boolean => {
    if (hashes[node] !== hashes[other] || length[node] !== length[other]) return false;
    const list = listOf(other);
    if (!listOf(node).every((neighbour, at) => neighbour === list[at])) return false;
    [nextMerged[node], nextMerged[other]] = [nextMerged[other], nextMerged[node]];
    weight[node] += weight[other];
    weight[other] = 0;
    return true;
  };

  while (placed < size - full.length) {
    const pivot = queue.take();
    let alike = weight[pivot];
    weight[pivot] = 0;
    const clique = gather(pivot);
    let total = 0;
    for (const node of clique) total += weight[node];
    for (let node = pivot; alike > 0; node = nextMerged[node]) place(node, total + --alike + full.length);
    for (const node of clique) measureElements(pivot, node);
    for (const node of clique) prune(pivot, node);
    if (clique.length > 2) clique.sort((a, b) => hashes[a] - hashes[b]);
    const distinct: number[] = [];
    for (const node of clique) {
      if (distinct.length === 0 || !mergeIfEqual(distinct[distinct.length - 1], node)) distinct.push(node);
    }
    for (const node of distinct) {
      degree[node] = Math.min(degree[node] + total, size - placed) - weight[node];
      queue.add(node, degree[node]);
    }
    members[pivot] = distinct;
    degree[pivot] = total;
  }
  for (const node of full) place(node, size - placed - 1);
  return { size, order, factorWork, solveWork };
}
