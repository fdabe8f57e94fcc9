import { InputError, ToolError } from '../../base/errors.ts';
import type { WorkOptions } from '../../base/work.ts';
import { ECP5_ADVICE } from '../../toolchain/families.ts';
import { failureLines, outputBytes, type ToolResult } from '../../toolchain/wasm-tool.ts';
import { checkYosys, tryYosys } from '../../toolchain/yosys.ts';
import { type BuildPlan, NETLIST, synthesisJob, TooBigError } from './plan.ts';

export interface Usage {
  used: number;
  available: number;
}

export interface Measurements {
  cells: Usage;
  rams: Usage;
  fmaxMHz: number;
}

interface PlacerReport {
  fmax: Record<string, { achieved: number; constraint: number }>;
}

/** From the log, because a placer that fails writes no report. */
export function usageIn(log: string, key: string): Usage {
  const [, used, available] = new RegExp(`${key}:\\s*(\\d+)/\\s*(\\d+)`).exec(log) ?? [];
  if (used === undefined) throw new ToolError(`the placer's log gives no count of ${key}`);
  return { used: Number(used), available: Number(available) };
}

/** The design's own clock is the slowest; a divider's input has to meet its constraint as well. */
function checkTiming({ clockHz, folder }: BuildPlan, report: PlacerReport): number {
  const clocks = Object.values(report.fmax).sort((a, b) => a.constraint - b.constraint);
  const missed = clocks.find(({ achieved, constraint }) => achieved < constraint);
  if (!clocks[0]) throw new ToolError(`the placer found no clock of ${clockHz / 1e6} MHz`);
  if (!missed) return Math.round(100 * clocks[0].achieved) / 100;
  throw new ToolError(
    `timing is not met: the design reaches ${missed.achieved.toFixed(1)} MHz, and its clock runs at ${missed.constraint.toFixed(1)} MHz`,
    `No bitstream was made. The critical path is in nextpnr.log in ${folder}. Take a smaller size, another --seed, or a larger divider in a board file.`,
  );
}

/** Synthesis, placement and packing. `keep` gets each file worth keeping, also on the way to a failure. */
export async function runFlow(
  plan: BuildPlan,
  keep: (name: string, content: string | Uint8Array) => void,
  { signal, onProgress }: WorkOptions,
): Promise<Measurements> {
  const { board, flow, folder } = plan;
  const checked = (tool: string, result: ToolResult): ToolResult => {
    if (result.failure === undefined) return result;
    const cause = failureLines(result);
    if (/does not have a pin|unsupported package|Unknown package/i.test(cause))
      throw new InputError(`the board ${board.name} is wrong: ${cause}`);
    throw new ToolError(`${tool} failed: ${cause}`, `The logs are in ${folder}.`);
  };

  onProgress?.({ step: 'Synthesising (Yosys)' });
  const synthesised = await tryYosys(synthesisJob(plan), signal);
  keep('yosys.log', synthesised.log);
  const pins = `pins.${flow.constraintsFlag}`;
  const inputs = {
    [NETLIST]: outputBytes(checkYosys(synthesised, plan.sources), NETLIST),
    [pins]: flow.constraints(board),
  };
  for (const [name, content] of Object.entries(inputs)) keep(name, content);

  const run = flow.findTools();
  if (!run)
    throw new ToolError(
      `no ${flow.placer} is installed; the netlist and constraints are in ${folder}`,
      ECP5_ADVICE,
    );
  const flags = [
    `--${board.device}`,
    '--package',
    board.package,
    ...flow.placerFlags,
    '--json',
    NETLIST,
    `--${flow.constraintsFlag}`,
    pins,
  ];

  onProgress?.({ step: 'Checking that it fits (nextpnr)' });
  const packed = await run(flow.placer, [...flags, '--pack-only'], inputs, signal);
  keep('nextpnr.log', packed.log);
  const cells = usageIn(checked(flow.placer, packed).log, flow.cellKey);
  const rams = usageIn(packed.log, flow.ramKey);
  const needs = ({ used, available }: Usage, what: string): string =>
    `it needs ${used} ${what} of ${available}`;
  if (cells.used > cells.available) throw new TooBigError(plan, needs(cells, 'logic cells'), cells.used);
  if (rams.used > rams.available)
    throw new TooBigError(plan, needs(rams, 'block RAMs'), Number.POSITIVE_INFINITY);

  onProgress?.({ step: 'Placing and routing (nextpnr)' });
  const timing = ['--freq', `${plan.clockHz / 1e6}`, '--timing-allow-fail', '--report', 'report.json'];
  const placed = await run(
    flow.placer,
    [...flags, ...timing, '--seed', `${plan.seed}`, `--${flow.layoutFlag}`, 'layout'],
    inputs,
    signal,
  );
  keep('nextpnr.log', placed.log);
  if (
    /Unable to (place|find legal placement)|failed to place|Failed to expand region/i.test(
      failureLines(placed),
    )
  ) {
    throw new TooBigError(plan, `${needs(cells, 'logic cells')}, which is too tight to place`, cells.used);
  }
  const fmaxMHz = checkTiming(
    plan,
    JSON.parse(outputBytes(checked(flow.placer, placed), 'report.json').toString()),
  );

  onProgress?.({ step: `Packing (${flow.packer})` });
  const name = `edf.${flow.extension}`;
  const result = await run(
    flow.packer,
    [...flow.packerFlags, 'layout', name],
    { layout: outputBytes(placed, 'layout') },
    signal,
  );
  keep(name, outputBytes(checked(flow.packer, result), name));
  return { cells, rams, fmaxMHz };
}
