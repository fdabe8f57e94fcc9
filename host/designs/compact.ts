import { type Description, perSlot } from './description.ts';

/** The most tasks in a group is 2^this - 1, about the root of the slots. As in edf_compact.v. */
function countBits(slots: number): number {
  return Math.max(2, Math.ceil(Math.ceil(Math.log2(slots)) / 2));
}

const groupSize = (slots: number): number => 2 ** countBits(slots) - 1;

/** Of the set of listed ids. As in edf_bit_set.v. */
function listedWords(slots: number): { words: number; width: number } {
  const idBits = Math.ceil(Math.log2(slots));
  const laneBits = Math.max(1, Math.floor(idBits / 2) - 1);
  return { words: 2 ** Math.max(1, idBits - laneBits), width: 2 ** laneBits };
}

export const compact: Description = {
  kind: 'list',
  sources: { top: 'edf_compact_wb', core: 'edf_compact' },
  limits: { slots: { min: 1, max: 1024 }, timeBits: { min: 8, max: 32 } },
  standardSizes: { slots: [32, 1024], timeBits: [16, 32] },
  runSize: { slots: 1024, timeBits: 32 },
  cycleBound(command, tasks, slots) {
    if (command === 'clear') return listedWords(slots).words + 1;
    const group = groupSize(slots);
    return Math.min(tasks, group) + 2 * Math.floor(tasks / (group + 1)) + 14;
  },
  groupSize,
  paperCycles: null,
  cost: {
    cells: {
      ice40: ({ timeBits, idBits }) => 1057 + 17.2 * timeBits + 48 * idBits,
      ecp5: ({ timeBits, idBits }) => 799 + 22.9 * timeBits + 41 * idBits,
    },
    memories({ slots, timeBits, idBits }) {
      const entries = 4 * Math.ceil(slots / 2 ** countBits(slots)) + 4;
      return [
        ...perSlot({ slots, timeBits }, [timeBits, timeBits, idBits + 2]),
        listedWords(slots),
        { words: entries, width: idBits + countBits(slots) },
        { words: entries, width: 2 * timeBits + 2 * idBits },
      ];
    },
  },
  options: ['releaseUnit', 'selfTest', 'dispatcher'],
};
