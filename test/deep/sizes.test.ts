import { expect, test } from 'vitest';
import { withConnection } from '../../host/connection/connection.ts';
import { connectSimulated } from '../../host/connection/simulated.ts';
import { keepsList } from '../../host/designs/index.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { regress } from '../../host/operations/regress/regress.ts';
import { planRun } from '../../host/operations/run/plan.ts';
import { run } from '../../host/operations/run/run.ts';
import { plugInto } from '../../host/targets/simulated-port.ts';
import { plugIntoProgram } from '../../host/targets/verilated-board.ts';
import { VirtualBoard } from '../../host/targets/virtual-board.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { nativeBoard } from '../../scripts/rigs/native-board.ts';
import { needs } from '../support/terminal.ts';

async function plugFor(hardware, simulator) {
  if (!simulator.startsWith('Verilator'))
    return plugInto(await VirtualBoard.start(hardware, loadSources(), {}));
  needs('verilator', 'make', 'g++');
  return plugIntoProgram(await nativeBoard(hardware, '-O1'));
}

// Verilator is a second simulator, but takes longer to compile.
test.each([
  ['selection', 1, 8, 'the virtual board', 100],
  ['selection', 256, 32, 'Verilator', 20],
  ['chain', 1, 8, 'the virtual board', 100],
  ['chain', 129, 11, 'Verilator', 20],
  ['live', 1, 8, 'the virtual board', 500],
  ['live', 33, 32, 'Verilator', 400],
  ['compact', 1, 8, 'the virtual board', 500],
  ['compact', 65, 32, 'Verilator', 800],
  ['chain', 256, 32, 'Verilator (long)', 20],
  ['live', 65, 32, 'Verilator (long)', 780],
])(
  '%s with %i slots of %i bits agrees with the model under %s',
  async (design, slots, timeBits, simulator, cases) => {
    const hardware = chooseHardware({
      design,
      slots,
      timeBits,
      selfTest: true,
      releaseUnit: keepsList({ design }),
    });
    await withConnection(connectSimulated(await plugFor(hardware, simulator), 'bitstream'), async (board) => {
      expect(await regress(board, { cases, seed: 2 })).toMatchObject({ cases, failure: null });
      expect(await regress(board, { cases, seed: 2, onChip: true })).toMatchObject({ cases, failure: null });
      if (!hardware.releaseUnit) return;
      const period = 2 ** (timeBits - 2) + 1;
      const tasks = Array.from({ length: slots }, (_, i) => ({
        name: `t${i}`,
        wcet: 2 + i,
        period: period + 1000 * i,
      }));
      expect(await run(board, planRun({ set: { tasks }, until: 9 * period }))).toMatchObject({
        agrees: true,
        firstMiss: null,
      });
    });
  },
);
