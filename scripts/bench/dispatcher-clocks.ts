// The clock at which each board runs the kernel's dispatcher: the processor's, or a whole fraction of it.
import { ToolError } from '../../host/base/errors.ts';
import { clockHzOf } from '../../host/boards/baud.ts';
import { familyOf, loadBoard, oscillatorHz } from '../../host/boards/board-file.ts';
import { pllRates } from '../../host/boards/pll.ts';
import { fitAndPlace } from '../../host/operations/build/placement.ts';
import { type BuildRequest, planBuild, TooBigError } from '../../host/operations/build/plan.ts';
import { synthesise } from '../../host/operations/build/steps.ts';
import { TIME_BITS } from '../../host/operations/kernel/plan.ts';
import type { DispatcherBuild } from '../kernel/boards.ts';
import { CLOCK_HZ } from '../kernel/machine.ts';
import { measuredOnce } from '../rigs/area.ts';
import { keepNothing } from './placement.ts';

/** Each leaves a microsecond a whole number of the dispatcher's cycles. The last gives the boards' oscillator. */
const DIVISORS = [1, 2, 3, 4];

export interface PlacedBuild extends DispatcherBuild {
  /** What it was built for: the board's slowest clock that is not below the dispatcher's. */
  builtMHz: number;
  reachedMHz: number;
}

/** The MHz that the build reaches, or null if it does not fit or misses its own clock. */
async function reach(request: BuildRequest): Promise<number | null> {
  const failed = (error: unknown): null => {
    const missesTiming = error instanceof ToolError && error.message.startsWith('timing is not met');
    if (!missesTiming && !(error instanceof TooBigError)) throw error;
    console.error(`${request.design} with the dispatcher, on ${request.board}: ${error.message}`);
    return null;
  };
  const plan = await planBuild(request).catch(failed);
  if (!plan) return null;
  return measuredOnce(['reached', plan.buildId], async () =>
    fitAndPlace(plan, await synthesise(plan, keepNothing, {}), keepNothing, {}).then(
      ({ fmaxMHz }) => fmaxMHz,
      failed,
    ),
  );
}

/** At its own divisor, or else at the first larger one that works. Null if none does. */
export async function placeDispatcher(build: DispatcherBuild, place = reach): Promise<PlacedBuild | null> {
  const { board, design, lean, slots } = build;
  const file = await loadBoard(board);
  const rates = [clockHzOf(file), ...pllRates(familyOf(file), oscillatorHz(file)).map((pll) => pll.outputHz)];
  for (const divisor of DIVISORS.filter((each) => each >= build.divisor)) {
    const builtHz = Math.min(...rates.filter((rate) => rate >= CLOCK_HZ / divisor));
    const clockMHz = builtHz === clockHzOf(file) ? undefined : builtHz / 1e6;
    const reachedMHz = await place({
      board,
      design,
      slots,
      timeBits: TIME_BITS,
      dispatcher: true,
      lean,
      clockMHz,
    });
    if (reachedMHz !== null) return { ...build, divisor, builtMHz: builtHz / 1e6, reachedMHz };
  }
  return null;
}
