import { DESIGN_NAMES } from '../../designs/index.ts';
import { defineCommand } from '../command.ts';
import { table } from '../terminal.ts';

export const boardsCommand = defineCommand({
  usage: 'boards',
  summary: 'List the supported boards, and how far each has been verified',
  options: (parser) => parser.example('$0 boards --json', 'With pins and programmers'),

  async run() {
    const { listBoards } = await import('../../operations/list-boards.ts');
    const boards = await listBoards();
    const rows = boards.map(
      ({ name, family, device, clockMHz, bridge, defaultSlots, threads, verification }) => [
        name,
        `${family} ${device}`,
        clockMHz,
        bridge.baud,
        Object.values(defaultSlots)
          .map((slots) => slots || '-')
          .join(' / '),
        threads || '-',
        verification,
      ],
    );
    const notes = [
      '',
      `Slots are the defaults for ${DESIGN_NAMES.join(' / ')}. The last column is about the first two.`,
      'Threads are those of the system on a chip.',
      'Nothing has run on a physical board.',
    ];
    return {
      json: { boards },
      lines: [...table(['board', 'FPGA', 'MHz', 'baud', 'slots', 'threads', 'verified'], rows), ...notes],
    };
  },
});
