// Reads nextpnr's log and report: what the design takes, why a run failed, and how far a run has come.

import { ToolError } from '../base/errors.ts';
import type { Progress } from '../base/work.ts';
import { failureLines, type LogWatcher, outputBytes, type ToolResult } from '../toolchain/wasm-tool.ts';

export interface Usage {
  used: number;
  available: number;
}

/** From the log, because a placer that fails writes no report. */
export function usageIn(log: string, key: string): Usage {
  const [, used, available] = new RegExp(`${key}:\\s*(\\d+)/\\s*(\\d+)`).exec(log) ?? [];
  if (used === undefined) throw new ToolError(`the placer's log gives no count of ${key}`);
  return { used: Number(used), available: Number(available) };
}

/** In MHz. */
export interface Clock {
  achieved: number;
  constraint: number;
}

/** Of a run with `--report report.json`. */
export function clocksIn(placed: ToolResult): Clock[] {
  return Object.values(JSON.parse(outputBytes(placed, 'report.json').toString()).fmax);
}

export function blamesBoardFile(result: ToolResult): boolean {
  return /does not have a pin|does not exist for package|unsupported package|PLL .*(placed anywhere|any PLL BEL)/i.test(
    failureLines(result),
  );
}

export const NOT_CONVERGING = 'routing does not converge';

/** With fewer of the cells in use, the fault is elsewhere, whatever the placer says. */
const CROWDED = 0.75;

export function isCrowded({ used, available }: Usage): boolean {
  return used >= CROWDED * available;
}

/** Whether a run failed because its logic cells, though there are enough, are too close together. */
export function isTooTight(result: ToolResult, cellKey: string): boolean {
  const cause = failureLines(result);
  // The same words are used for a kind of cell that the device does not have at all.
  const kind = /(?:of|cell) type '([^']+)'/.exec(cause)?.[1] ?? cellKey;
  const lacksRoom =
    result.failure === NOT_CONVERGING ||
    /Unable to (place|find legal placement)|failed to place|Failed to expand region|Routing design failed/i.test(
      cause,
    );
  return lacksRoom && kind === cellKey && isCrowded(usageIn(result.log, cellKey));
}

/** Tells when a count that should fall to 0 has not fallen by a twentieth for `patience` steps. */
function stallDetector(): (step: number, left: number, patience: number) => boolean {
  let mark = { step: 0, left: Number.POSITIVE_INFINITY };
  return (step, left, patience) => {
    if (left <= 0.95 * mark.left) mark = { step, left };
    return step - mark.step > patience;
  };
}

/** In steps of each router, not in seconds, so that a build gives the same result on any machine. */
const PATIENCE = {
  router1: (arcs: number): number => Math.max(30_000, 2 * arcs),
  // On the last few wires its steps are quick, and it can wander for hundreds of them and still end.
  router2: (overused: number): number => (overused > 50 ? 150 : 800),
};

const ROUTING = 'Routing (nextpnr)';

/** Reports a run's progress, and ends it when its router stalls. */
export function watchPlacer(onProgress: ((progress: Progress) => void) | undefined): LogWatcher {
  const stalls = { router1: stallDetector(), router2: stallDetector() };
  const count = { passes: 0, arcs: 0, firstOveruse: 0, percent: 0 };
  const routed = (share: number, hasStalled: boolean): string | undefined => {
    // Both routers undo work all the time.
    count.percent = Math.max(count.percent, Math.floor(100 * share));
    onProgress?.({ step: ROUTING, done: count.percent, total: 100 });
    return hasStalled ? NOT_CONVERGING : undefined;
  };
  return (line) => {
    const numbers = (pattern: RegExp): number[] => pattern.exec(line)?.slice(1).map(Number) ?? [];
    if (line.includes('at iteration #')) onProgress?.({ step: 'Placing (nextpnr)', done: ++count.passes });
    count.arcs = numbers(/Routing (\d+) arcs/)[0] ?? count.arcs;

    const [step, left = 0] = numbers(/^Info: +(\d+) \|[\d ]+\|[\d ]+\| *(\d+)\|/);
    if (step !== undefined)
      return routed(
        1 - left / Math.max(1, count.arcs),
        stalls.router1(step, left, PATIENCE.router1(count.arcs)),
      );

    const [pass, overused = 0] = numbers(/iter=(\d+) wires=\d+ overused=(\d+)/);
    if (pass === undefined) return undefined;
    count.firstOveruse ||= Math.max(1, overused);
    // Each halving takes about as long as the one before.
    const share = 1 - Math.log1p(overused) / Math.log1p(count.firstOveruse);
    return routed(share, stalls.router2(pass, overused, PATIENCE.router2(overused)));
  };
}
