import { type Description, perSlot, UP_TO_256_SLOTS } from './description.ts';

export const chain: Description = {
  kind: 'table',
  sources: { top: 'edf_chain_wb', core: 'edf_chain' },
  ...UP_TO_256_SLOTS,
  cycleBound: (_, tasks) => Math.max(1, tasks) + 3,
  groupSize: () => 1,
  paperCycles: (tasks) => 2 * tasks + 1,
  cost: {
    cells: {
      ice40: ({ slots, timeBits, idBits }) => 708 + 2 * timeBits + slots * (3 + 3 * timeBits + 1.7 * idBits),
      ecp5: ({ slots, timeBits, idBits }) =>
        684 + timeBits + slots * (7.11 * timeBits + 4.88 * idBits - 11.5),
    },
    memories: (size) => perSlot(size, [size.timeBits, size.timeBits - 1, 1]),
  },
  options: ['selfTest'],
};
