import { type Description, perSlot, UP_TO_256_SLOTS } from './description.ts';

const paperCycles = (tasks: number): number => (tasks * (tasks + 1)) / 2 + 2 * tasks;

export const selection: Description = {
  kind: 'table',
  sources: { top: 'edf_selection_wb', core: 'edf_selection' },
  ...UP_TO_256_SLOTS,
  cycleBound: (_, tasks) => paperCycles(Math.max(1, tasks)),
  groupSize: () => 1,
  paperCycles,
  cost: {
    cells: {
      ice40: ({ timeBits }) => 848 + 7.5 * timeBits,
      ecp5: ({ timeBits, idBits }) => 566 + 11.8 * timeBits + 33 * idBits,
    },
    memories: (size) => perSlot(size, [size.timeBits, size.timeBits - 1, 1, size.idBits, size.idBits + 1]),
  },
  options: ['selfTest'],
};
