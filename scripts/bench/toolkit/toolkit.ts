// How quick the toolkit itself is. These are timings, so nothing else should run beside them.

import type { Design } from '../../../firmware-protocol/registers.ts';
import { median } from '../../../host/base/median.ts';
import { packagePath } from '../../../host/base/paths.ts';
import { withConnection } from '../../../host/connection/connection.ts';
import { connectVirtual } from '../../../host/connection/simulated.ts';
import { chooseVirtual } from '../../../host/connection/target.ts';
import { DESIGN_NAMES } from '../../../host/designs/index.ts';
import { chooseHardware } from '../../../host/hardware/choose.ts';
import { modelSignatures } from '../../../host/operations/regress/on-chip-rounds.ts';
import { regress } from '../../../host/operations/regress/regress.ts';
import { inScratchFolder } from '../../../host/toolchain/native-tool.ts';
import { type Race, raceVerilator } from '../race.ts';
import { type Cost, costOf, EDF, node, seconds } from '../stopwatch.ts';

const EXAMPLE = packagePath('examples', 'jobs.csv');
export const STARTS = 15;
const REGRESSION_CASES = 1000;
const MODEL_CASES = 100_000;

export interface DesignTimings {
  design: Design;
  firstCompile: Cost;
  cyclesPerSecond: Race;
  regression: { casesPerSecond: number; bytesSent: number; bytesReceived: number };
  onChipCycles: number;
  modelCasesPerSecond: number;
}

async function timeDesign(design: Design): Promise<DesignTimings> {
  const firstCompile = await inScratchFolder({}, async (EDF_CACHE_DIR) =>
    costOf(['schedule', EXAMPLE, '--design', design], { env: { EDF_CACHE_DIR } }),
  );
  const cyclesPerSecond = await raceVerilator(chooseHardware({ design }), (connection) =>
    regress(connection, { cases: REGRESSION_CASES / 2, seed: 1 }),
  );
  const { json } = costOf(['regress', '--design', design, '--seed', 1, '--cases', REGRESSION_CASES]);
  const {
    seconds: taken,
    bytesSent,
    bytesReceived,
  } = json as Record<'seconds' | 'bytesSent' | 'bytesReceived', number>;
  const regression = {
    casesPerSecond: REGRESSION_CASES / taken,
    bytesSent: bytesSent / REGRESSION_CASES,
    bytesReceived: bytesReceived / REGRESSION_CASES,
  };
  const { onChip } = await withConnection(
    connectVirtual(await chooseVirtual({ design, selfTest: true }), {}),
    (board) => regress(board, { onChip: true, cases: 2048, seed: 1 }),
  );
  const origin = { ...chooseHardware({ design }), target: 'virtual', board: '' } as const;
  const modelCasesPerSecond = MODEL_CASES / seconds(() => modelSignatures(1, MODEL_CASES, origin));
  return {
    design,
    firstCompile,
    cyclesPerSecond,
    regression,
    onChipCycles: onChip?.cyclesPerCase ?? 0,
    modelCasesPerSecond,
  };
}

export interface ToolkitFigures {
  startUp: { node: number; schedule: number };
  designs: DesignTimings[];
}

export async function measureToolkit(): Promise<ToolkitFigures> {
  const designs: DesignTimings[] = [];
  for (const design of DESIGN_NAMES) designs.push(await timeDesign(design));

  const pairs = Array.from({ length: STARTS }, () => ({
    node: seconds(() => node(['-e', '0'])),
    schedule: seconds(() => node([EDF, 'schedule', EXAMPLE])),
  }));
  const startUp = {
    node: median(pairs.map((pair) => pair.node)),
    schedule: median(pairs.map((pair) => pair.schedule)),
  };
  return { startUp, designs };
}
