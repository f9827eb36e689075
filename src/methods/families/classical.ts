import type { MethodRecord } from '../method';
import { flowChange } from '../tableau';

const FAMILY = 'Classical';

export const classical: MethodRecord[] = [
  {
    id: 'verlet',
    family: FAMILY,
    use: 'The cheapest symplectic method, for long runs with a step well below the shortest period.',
    source: 'Velocity form of Stormer-Verlet; Hairer, Lubich and Wanner 2006, section I.1.4',
    recommended: true,
    build: () => ({
      form: 'classical',
      order: 2,
      properties: ['symplectic', 'symmetric'],
      tableau: ({ of }) => ({
        stages: [
          { c: 0, position: { state: [1], force: [] } },
          { c: 1, position: { state: [1, 1], force: [1 / 2] } },
        ],
        change: flowChange(of, [1 / 2], [1 / 2, 1 / 2]),
        reuses: 1,
      }),
    }),
  },
  {
    id: 'rk4',
    family: FAMILY,
    use: 'The familiar baseline for any problem; its energy drifts.',
    source: 'Kutta 1901',
    recommended: true,
    build: () => ({
      form: 'first-order',
      order: 4,
      properties: [],
      tableau: () => ({
        stages: [
          { c: 0, position: { state: [1], force: [] } },
          { c: 1 / 2, position: { state: [1], force: [1 / 2] } },
          { c: 1 / 2, position: { state: [1], force: [0, 1 / 2] } },
          { c: 1, position: { state: [1], force: [0, 0, 1] } },
        ],
        change: [{ state: [], force: [1 / 6, 1 / 3, 1 / 3, 1 / 6] }],
      }),
    }),
  },
];
