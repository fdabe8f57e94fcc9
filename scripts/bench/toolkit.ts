// How quick the toolkit itself is. These are timings, so nothing else should run beside them.

import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '../../firmware-protocol/registers.ts';
import { packagePath } from '../../host/base/paths.ts';
import { withConnection } from '../../host/connection/connection.ts';
import { connectSimulated, connectVirtual } from '../../host/connection/simulated.ts';
import { chooseVirtual } from '../../host/connection/target.ts';
import { DESIGN_NAMES } from '../../host/designs/index.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import type { Hardware } from '../../host/hardware/hardware.ts';
import { modelSignatures } from '../../host/operations/regress/on-chip-rounds.ts';
import { regress } from '../../host/operations/regress/regress.ts';
import { plugInto } from '../../host/targets/simulated-port.ts';
import { VirtualBoard } from '../../host/targets/virtual-board.ts';
import { inScratchFolder } from '../../host/toolchain/native-tool.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { median } from '../parallel.ts';
import { nativeBoard } from '../rigs/native-board.ts';
import { type Cost, costOf, EDF, node, seconds } from './stopwatch.ts';

const EXAMPLE = packagePath('examples', 'jobs.csv');
export const STARTS = 15;
const REGRESSION_CASES = 1000;
const MODEL_CASES = 100_000;
/** What native-board.cc reads at once. The line rests after each piece, and answers can depend on when. */
const PIECE_BYTES = 4096;

/** The very bytes of a regression, to play to both simulators. */
async function recordRegression(hardware: Hardware): Promise<Buffer> {
  const board = await VirtualBoard.start(hardware, loadSources(), {});
  const sent: Buffer[] = [];
  const exchange = (bytes: Buffer): Buffer => {
    sent.push(bytes);
    return board.exchange(bytes);
  };
  await withConnection(connectSimulated(plugInto({ exchange }), 'virtual'), (connection) =>
    regress(connection, { cases: REGRESSION_CASES / 2, seed: 1 }),
  );
  return Buffer.concat(sent);
}

function playToVirtual(board: VirtualBoard, input: Buffer): Buffer {
  const replies: Buffer[] = [];
  for (let at = 0; at < input.length; at += PIECE_BYTES)
    replies.push(board.exchange(input.subarray(at, at + PIECE_BYTES)));
  return Buffer.concat(replies);
}

/** From a file, since a pipe may hand over other pieces. */
function playToProgram(program: string, file: string): Buffer {
  const handle = openSync(file, 'r');
  try {
    return spawnSync(program, { stdio: [handle, 'pipe', 'ignore'], maxBuffer: Number.POSITIVE_INFINITY })
      .stdout;
  } finally {
    closeSync(handle);
  }
}

/** Simulated cycles a second, in turns, so that a change in the machine's speed meets both alike. */
async function raceVerilator(design: Design): Promise<{ virtual: number; verilator: number }> {
  const hardware = chooseHardware({ design });
  const [input, program] = [await recordRegression(hardware), await nativeBoard(hardware)];
  const rates = { virtual: [] as number[], verilator: [] as number[] };
  for (let turn = 0; turn < 3; turn++) {
    const board = await VirtualBoard.start(hardware, loadSources(), {});
    const replies: Buffer[] = [];
    const ours = seconds(() => replies.push(playToVirtual(board, input)));
    const theirs = await inScratchFolder({ input }, async (folder) =>
      seconds(() => replies.push(playToProgram(program, join(folder, 'input')))),
    );
    if (!replies[0]?.equals(replies[1] as Buffer))
      throw new Error(`the two simulators of ${design} answer differently`);
    rates.virtual.push(board.cycles / ours);
    rates.verilator.push(board.cycles / theirs);
  }
  return { virtual: median(rates.virtual), verilator: median(rates.verilator) };
}

export interface DesignTimings {
  design: Design;
  firstCompile: Cost;
  cyclesPerSecond: { virtual: number; verilator: number };
  regression: { casesPerSecond: number; bytesSent: number; bytesReceived: number };
  onChipCycles: number;
  modelCasesPerSecond: number;
}

async function timeDesign(design: Design): Promise<DesignTimings> {
  const firstCompile = await inScratchFolder({}, async (EDF_CACHE_DIR) =>
    costOf(['schedule', EXAMPLE, '--design', design], { env: { EDF_CACHE_DIR } }),
  );
  const cyclesPerSecond = await raceVerilator(design);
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
