import { ToolError } from '../../base/errors.ts';
import { isAtLeastVersion } from '../../base/text.ts';
import type { WorkOptions } from '../../base/work.ts';
import { clockHzOf } from '../../boards/baud.ts';
import { familyOf } from '../../boards/board-file.ts';
import { DEVICES, isSmall } from '../../boards/devices.ts';
import {
  type Clock,
  clocksIn,
  isCrowded,
  isTooTight,
  NOT_CONVERGING,
  type Usage,
  usageIn,
  watchPlacer,
} from '../../boards/placer-log.ts';
import { estimateRams } from '../../hardware/capacity.ts';
import { type LogWatcher, outputBytes, type ToolResult } from '../../toolchain/wasm-tool.ts';
import { checked, type Keep, placerOf, runTool } from './flow-tools.ts';
import { type BuildPlan, NETLIST, TooBigError, takesClock } from './plan.ts';

export interface Measurements {
  cells: Usage;
  rams: Usage;
  fmaxMHz: number;
}

export class TimingError extends ToolError {
  readonly measured: Measurements;

  constructor(message: string, advice: string, measured: Measurements) {
    super(message, advice);
    this.measured = measured;
  }
}

/** Slowest first: that is the design's own, whose constraint nextpnr derives from rounded periods. */
function clocksOf({ clockHz }: BuildPlan, placed: ToolResult): [Clock, ...Clock[]] {
  const [own, ...others] = clocksIn(placed).sort((a, b) => a.constraint - b.constraint);
  if (!own) throw new ToolError(`the placer found no clock of ${clockHz / 1e6} MHz`);
  return [{ ...own, constraint: clockHz / 1e6 }, ...others];
}

const isMissed = ({ achieved, constraint }: Clock): boolean => achieved < constraint;

/** Each build is placed anew, so the next may come out this much slower. */
const PLACEMENT_SPREAD = 0.92;

/** What to change, so that the clock is one that the design should reach. */
function slowerClock(plan: BuildPlan, achievedMHz: number): string {
  const safeMHz = PLACEMENT_SPREAD * achievedMHz;
  const rate = Math.floor(safeMHz);
  if (takesClock(plan, rate)) return `--clock ${rate}`;
  return plan.pll && clockHzOf(plan.board) <= 1e6 * safeMHz
    ? 'no --clock'
    : 'a larger divider in a board file';
}

/** A divider's input has to meet its constraint as well. */
function checkTiming(
  plan: BuildPlan,
  placed: ToolResult,
  usage: Omit<Measurements, 'fmaxMHz'>,
): Measurements {
  const clocks = clocksOf(plan, placed);
  const missed = clocks.find(isMissed);
  const measured = { ...usage, fmaxMHz: Math.round(100 * clocks[0].achieved) / 100 };
  if (!missed) return measured;
  throw new TimingError(
    `timing is not met: the design reaches ${missed.achieved.toFixed(1)} MHz, and its clock runs at ${missed.constraint.toFixed(1)} MHz`,
    `No bitstream was made. The critical path is in nextpnr.log in ${plan.folder}. Take a smaller size, another --seed, or ${slowerClock(plan, clocks[0].achieved)}.`,
    measured,
  );
}

function placerInputs(
  { board, flow }: BuildPlan,
  netlist: Buffer,
): { flags: string[]; files: Record<string, string | Buffer> } {
  const pins = `pins.${flow.constraintsFlag}`;
  const device = [`--${board.device}`, '--package', board.package, ...flow.placerFlags];
  return {
    flags: [...device, '--json', NETLIST, `--${flow.constraintsFlag}`, pins],
    files: { [NETLIST]: netlist, [pins]: flow.constraints(board) },
  };
}

/**
 * On a crowded UP5K, nextpnr's second router with these weights takes a quarter of the default one's time. Its
 * result is a tenth slower, and it can stall on the last wires. The weight has no flag, so it goes into the netlist.
 */
const QUICK_ROUTER = {
  since: '0.7',
  flags: ['--router', 'router2', '--router2-alt-weights'],
  settings: { 'router2/histCongWeight': '3' },
};

function suitsQuickRouter(plan: BuildPlan, cells: Usage): boolean {
  const isSlowToRoute =
    familyOf(plan.board) === 'ice40' && isCrowded(cells) && !isSmall(DEVICES[plan.board.device]);
  return isSlowToRoute && !plan.pll && isAtLeastVersion(placerOf(plan).version, QUICK_ROUTER.since);
}

function withQuickSettings(netlist: Buffer): Buffer {
  const design = JSON.parse(netlist.toString());
  design.modules.edf_board.settings = QUICK_ROUTER.settings;
  return Buffer.from(JSON.stringify(design));
}

const needs = ({ used, available }: Usage, what: string): string =>
  `it needs ${used} ${what} of ${available}`;

/** Packs first, which is quick, so that a design that is too big is refused before placement. */
export async function fitAndPlace(
  plan: BuildPlan,
  netlist: Buffer,
  keep: Keep,
  { signal, onProgress }: WorkOptions,
): Promise<Measurements & { layout: Buffer }> {
  const { flow } = plan;
  for (const [name, content] of Object.entries(placerInputs(plan, netlist).files)) keep(name, content);
  const run = async (design: Buffer, args: string[], watch?: LogWatcher): Promise<ToolResult> => {
    const { flags, files } = placerInputs(plan, design);
    const result = await runTool(
      plan,
      { command: flow.placer, args: [...flags, ...args], files },
      signal,
      watch,
    );
    keep('nextpnr.log', result.log);
    return result;
  };
  const place = (design: Buffer, ...more: string[]): Promise<ToolResult> => {
    onProgress?.({ step: 'Placing (nextpnr)' });
    const timing = ['--freq', `${plan.clockHz / 1e6}`, '--timing-allow-fail', '--report', 'report.json'];
    const speed = plan.pll ? flow.speedFlags : [];
    const args = [...timing, ...speed, ...more, '--seed', `${plan.seed}`, `--${flow.layoutFlag}`, 'layout'];
    return run(design, args, watchPlacer(onProgress));
  };

  onProgress?.({ step: 'Checking that it fits (nextpnr)' });
  const { log } = checked(plan, flow.placer, await run(netlist, ['--pack-only']));
  const [cells, rams] = [usageIn(log, flow.cellKey), usageIn(log, flow.ramKey)];
  if (cells.used > cells.available) throw new TooBigError(plan, needs(cells, 'logic cells'), cells.used);
  if (rams.used > rams.available) {
    // If edited Verilog takes more than the estimate knows of, no size can be named.
    const isForeseen = estimateRams(plan.hardware, DEVICES[plan.board.device]) > rams.available;
    throw new TooBigError(plan, needs(rams, 'block RAMs'), isForeseen ? undefined : Number.POSITIVE_INFINITY);
  }

  const quick =
    suitsQuickRouter(plan, cells) && (await place(withQuickSettings(netlist), ...QUICK_ROUTER.flags));
  // Both routers start from the same placement, so a failure to place is final.
  const isFinal = (result: ToolResult): boolean =>
    result.failure === undefined
      ? !clocksOf(plan, result).some(isMissed)
      : result.failure !== NOT_CONVERGING && isTooTight(result, flow.cellKey);
  const placed = quick && isFinal(quick) ? quick : await place(netlist);

  if (isTooTight(placed, flow.cellKey)) {
    const task = placed.log.includes('Routing..') ? 'route' : 'place';
    throw new TooBigError(
      plan,
      `${needs(cells, 'logic cells')}, which is too tight to ${task}`,
      cells.used,
      true,
    );
  }
  if (placed.failure === NOT_CONVERGING)
    throw new ToolError(
      `${NOT_CONVERGING}, although there is room`,
      `Take another --seed. The logs are in ${plan.folder}.`,
    );
  checked(plan, flow.placer, placed);
  return { ...checkTiming(plan, placed, { cells, rams }), layout: outputBytes(placed, 'layout') };
}
