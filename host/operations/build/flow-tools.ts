import { InputError, ToolError } from '../../base/errors.ts';
import { familyOf } from '../../boards/board-file.ts';
import { type Placer, placerAdvice, runFlowTool } from '../../boards/placer.ts';
import { blamesBoardFile } from '../../boards/placer-log.ts';
import type { ProgramJob } from '../../toolchain/installation.ts';
import { lastLines } from '../../toolchain/native-tool.ts';
import { repairAdvice } from '../../toolchain/toolsets.ts';
import { failureLines, type LogWatcher, type ToolResult } from '../../toolchain/wasm-tool.ts';
import type { BuildPlan } from './plan.ts';

/** Gets each file that is worth keeping, also on the way to a failure. */
export type Keep = (name: string, content: string | Uint8Array) => void;

export function placerOf({ placer, board, flow, folder }: BuildPlan): Placer {
  if (placer) return placer;
  throw new ToolError(
    `no ${flow.placer} is installed; the netlist and constraints are in ${folder}`,
    placerAdvice(familyOf(board)),
  );
}

export function runTool(
  plan: BuildPlan,
  job: ProgramJob,
  signal?: AbortSignal,
  watch?: LogWatcher,
): Promise<ToolResult> {
  return runFlowTool(familyOf(plan.board), placerOf(plan), job, signal, watch);
}

export function checked({ board, folder, placer }: BuildPlan, tool: string, result: ToolResult): ToolResult {
  if (result.failure === undefined) return result;
  const cause = failureLines(result);
  if (blamesBoardFile(result)) throw new InputError(`the board ${board.name} is wrong: ${cause}`);
  if (placer?.source === 'setup' && result.log.includes('Traceback'))
    throw new ToolError(
      `${tool} crashed: ${lastLines(result.log, 1).trim()}`,
      `${repairAdvice('ecp5')} The logs are in ${folder}.`,
    );
  const cannotLoad = /WebAssembly\.\w+\(\)/.test(cause) && familyOf(board) === 'ecp5';
  throw new ToolError(
    `${tool} failed: ${cause}`,
    cannotLoad ? placerAdvice('ecp5') : `The logs are in ${folder}.`,
  );
}
