import { clockHzOf } from '../boards/baud.ts';
import { type BoardFile, familyOf, loadAllBoards, VERIFICATION } from '../boards/board-file.ts';
import { DEVICES, type Family } from '../boards/devices.ts';
import { DESIGN_NAMES } from '../designs/index.ts';
import { defaultSlots } from '../hardware/choose.ts';
import { mostThreads } from '../hardware/soc.ts';

export interface ListedBoard extends BoardFile {
  family: Family;
  clockMHz: number;
  /** By design; 0 if it does not fit. */
  defaultSlots: Record<string, number>;
  /** Of the system on a chip; 0 if it does not fit. */
  threads: number;
  verification: string;
}

export async function listBoards(): Promise<ListedBoard[]> {
  return (await loadAllBoards()).map((board) => ({
    ...board,
    family: familyOf(board),
    clockMHz: clockHzOf(board) / 1e6,
    defaultSlots: Object.fromEntries(
      DESIGN_NAMES.map((design) => [design, defaultSlots({ design }, DEVICES[board.device])]),
    ),
    threads: mostThreads(DEVICES[board.device]),
    verification: VERIFICATION[board.verified],
  }));
}
