import { type Description, perSlot, UP_TO_256_SLOTS } from './description.ts';

export const live: Description = {
  kind: 'list',
  sources: { top: 'edf_live_wb', core: 'edf_live' },
  ...UP_TO_256_SLOTS,
  cycleBound: (command) => (command === 'admit' ? 4 : 2),
  groupSize: () => 1,
  paperCycles: null,
  cost: {
    cells: {
      ice40: ({ slots, timeBits, idBits }) =>
        888 + 24 * timeBits + slots * (25 + 4.3 * timeBits + 4 * idBits),
      ecp5: ({ slots, timeBits, idBits }) =>
        787 + 18 * timeBits + slots * (29.6 + 8.93 * timeBits + 5.48 * idBits),
    },
    memories: (size) => perSlot(size, [size.timeBits, size.timeBits]),
  },
  options: ['releaseUnit', 'selfTest', 'dispatcher'],
};
