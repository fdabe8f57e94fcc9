import type { Design } from '../../firmware-protocol/registers.ts';
import { planBuild, TooBigError } from '../../host/operations/building/plan.ts';
import { fitAndPlace, synthesise } from '../../host/operations/building/steps.ts';
import { connectSimulated, withConnection } from '../../host/operations/connect.ts';
import { measureCycles } from '../../host/operations/cycles.ts';
import { plugIntoProgram } from '../../host/targets/verilated-board.ts';
import {
  DESIGN_NAMES,
  describeHardware,
  type Hardware,
  resolveHardware,
} from '../../host/toolchain/hardware.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { inParallel, median } from '../parallel.ts';
import { ecp5Area, ice40Area, remembered } from '../verification/area.ts';
import { nativeBoard } from '../verification/native-board.ts';

const SLOTS = [8, 16, 32, 64];
const TIME_BITS = [16, 32];
const SEEDS = [1, 2, 3] as const;
const BOARDS = { hx8k: 'hx8k-breakout', up5k: 'icebreaker' } as const;

/** The whole build on one device; null where it does not fit. */
export type Placed = { cells: number; fmaxMHz: number; seeds: number[] } | null;

export interface HardwareFigures {
  design: Design;
  slots: number;
  timeBits: number;
  core: { cells: number; rams: number };
  ecp5: { luts: number; flipFlops: number };
  /** With a full table or list: by operation for `live`, and otherwise under `schedule`. */
  cycles: Record<string, number>;
  hx8k: Placed;
  up5k: Placed;
}

/** Each result is kept by itself, so a benchmark that is stopped carries on where it was. */
async function placeOnce(
  hardware: Hardware,
  board: string,
  seed: number,
): Promise<{ cells: number; fmaxMHz: number } | null> {
  const unlessTooBig = (error: unknown): null => {
    if (error instanceof TooBigError) return null;
    throw error;
  };
  const plan = await planBuild({ ...hardware, board }).catch(unlessTooBig);
  if (!plan || (seed !== SEEDS[0] && !(await placeOnce(hardware, board, SEEDS[0])))) return null;
  const keepNothing = (): void => undefined;
  return remembered(['placed', plan.buildId, seed], async () => {
    const netlist = await remembered(['netlist', plan.buildId], async () =>
      (await synthesise(plan, keepNothing, {})).toString(),
    );
    const placed = await fitAndPlace({ ...plan, seed }, Buffer.from(netlist), keepNothing, {}).catch(
      unlessTooBig,
    );
    console.error(
      `${describeHardware(hardware)}, on ${board} with seed ${seed}: ${placed ? `${placed.cells.used} cells, ${placed.fmaxMHz} MHz` : 'does not fit'}`,
    );
    return placed && { cells: placed.cells.used, fmaxMHz: placed.fmaxMHz };
  });
}

async function place(hardware: Hardware, board: string): Promise<Placed> {
  const results = (await Promise.all(SEEDS.map((seed) => placeOnce(hardware, board, seed)))).filter(
    (result) => result !== null,
  );
  const seeds = results.map(({ fmaxMHz }) => fmaxMHz);
  return results[0] ? { cells: results[0].cells, fmaxMHz: median(seeds), seeds } : null;
}

function fullCycles(hardware: Hardware): Promise<Record<string, number>> {
  return remembered(['cycles', hardware, loadSources().files], async () => {
    const board = connectSimulated(plugIntoProgram(await nativeBoard(hardware, '-O1')), 'bitstream');
    const { rows, agrees } = await withConnection(board, measureCycles);
    if (!agrees) throw new Error(`${describeHardware(hardware)} disagrees with the model`);
    return Object.fromEntries(
      rows
        .filter(({ tasks }) => tasks === hardware.slots)
        .map(({ operation, cycles }) => [operation ?? 'schedule', cycles]),
    );
  });
}

export async function measureHardware(): Promise<HardwareFigures[]> {
  const sizes = DESIGN_NAMES.flatMap((design) =>
    TIME_BITS.flatMap((timeBits) => SLOTS.map((slots) => resolveHardware({ design, slots, timeBits }))),
  );
  const builds = sizes.flatMap((hardware) => Object.values(BOARDS).map((board) => ({ hardware, board })));
  const placeAll = (seed: number): Promise<unknown> =>
    inParallel(builds, ({ hardware, board }) => placeOnce(hardware, board, seed));

  await placeAll(SEEDS[0]);
  const cores = await inParallel(sizes, async (hardware) => ({
    ...hardware,
    core: await ice40Area(hardware),
    ecp5: await ecp5Area(hardware),
    cycles: await fullCycles(hardware),
  }));
  for (const seed of SEEDS) await placeAll(seed);
  return inParallel(cores, async ({ core, ecp5, cycles, ...hardware }) => ({
    ...hardware,
    core,
    ecp5,
    cycles,
    hx8k: await place(hardware, BOARDS.hx8k),
    up5k: await place(hardware, BOARDS.up5k),
  }));
}
