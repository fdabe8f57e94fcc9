import { describeHardware, type Hardware } from '../../host/hardware/hardware.ts';
import { fitAndPlace, type Measurements } from '../../host/operations/build/placement.ts';
import { type BuildRequest, planBuild } from '../../host/operations/build/plan.ts';
import { synthesise } from '../../host/operations/build/steps.ts';
import { codeHash } from '../../host/toolchain/code-hash.ts';
import { median } from '../parallel.ts';
import { measuredOnce } from '../rigs/area.ts';

export const SEEDS = [1, 2, 3];
export const ROUTED_ON = 'hx8k-breakout';

/** Each design meets this clock. With the PLL, the ECP5's placer is asked for speed. */
export const ECP5_BUILD = { board: 'ulx3s-25f', clockMHz: 50 };

export const keepNothing = (): void => undefined;

/**
 * Of the whole build, with the median of the seeds' MHz. Each seed is kept by itself, so a benchmark that is
 * stopped carries on where it was.
 */
export async function routed(request: BuildRequest, seeds = SEEDS): Promise<Hardware & Measurements> {
  const plan = await planBuild(request);
  let netlist: Buffer | undefined;
  const results: Measurements[] = [];
  for (const seed of seeds) {
    const route = async (): Promise<Measurements> => {
      netlist ??= await synthesise(plan, keepNothing, {});
      const { cells, rams, fmaxMHz } = await fitAndPlace({ ...plan, seed }, netlist, keepNothing, {});
      return { cells, rams, fmaxMHz };
    };
    results.push(
      await measuredOnce(['routed', plan.buildId, seed, codeHash('scripts/bench/placement.ts')], route),
    );
  }
  const figures = results.map(({ fmaxMHz }) => fmaxMHz);
  console.error(`${describeHardware(plan.hardware)}, on ${request.board}: ${figures.join(', ')} MHz`);
  return { ...plan.hardware, ...(results[0] as Measurements), fmaxMHz: median(figures) };
}
