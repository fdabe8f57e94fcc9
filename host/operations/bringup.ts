import { release } from 'node:os';
import { join } from 'node:path';
import type { MeasuredClock } from '../base/clock-rate.ts';
import { BoardError, EdfError, messageOf, ToolError } from '../base/errors.ts';
import type { WorkOptions } from '../base/work.ts';
import { type BoardFile, loadBoard } from '../boards/board-file.ts';
import { DEVICES } from '../boards/devices.ts';
import { chooseProgramming, programmerVersion } from '../boards/programming.ts';
import { connect } from '../connection/connect.ts';
import { withConnection } from '../connection/connection.ts';
import { chooseTarget } from '../connection/target.ts';
import { DESIGN_NAMES } from '../designs/index.ts';
import { defaultSlots } from '../hardware/choose.ts';
import type { Hardware } from '../hardware/hardware.ts';
import { hasSoc, mostThreads } from '../hardware/soc.ts';
import { isInstalled } from '../toolchain/native-tool.ts';
import { hasProcessor } from '../toolchain/picorv32.ts';
import { findCompiler } from '../toolchain/riscv-compiler.ts';
import { loadSources } from '../toolchain/sources.ts';
import { toolVersion } from '../toolchain/wasm-tool.ts';
import { YOSYS } from '../toolchain/yosys.ts';
import { type BuildPlan, type BuildResult, build, planBuild, TooBigError } from './build/build.ts';
import { type CyclesResult, measureCycles } from './cycles.ts';
import { checkProgrammer, type FlashRequest, flashedTarget, load } from './flash.ts';
import { type ThreadTrial, tryThreads } from './kernel/kernel.ts';
import { planRegress, type RegressRequest, type RegressResult, regress } from './regress/regress.ts';

/** A bitstream's simulation is slow. A board gets the regression's own default. */
const SIMULATED_CASES = 200;
/** For how long the system on a chip runs its threads. */
const THREADS_MS = { simulated: 20, real: 2000 };

export interface BringupRequest extends FlashRequest {
  /** Each design is built in a folder of its name in here. */
  folder: string;
  /** The packed bitstream stands in for the board. */
  simulate?: boolean | undefined;
  cases?: number | undefined;
}

type Stage = 'build' | 'flash' | 'connect' | 'regress' | 'cycles' | 'threads';

/** How far one design came. What it did not reach is null. */
export interface Trial {
  design: Hardware['design'] | 'soc';
  status: 'passed' | 'disagrees' | 'failed' | 'does not fit' | 'not run';
  failure: { stage: Stage; message: string; advice: string | null } | null;
  warnings: string[];
  build: BuildResult | null;
  programmerLog: string | null;
  measuredClock: MeasuredClock | null;
  regression: RegressResult | null;
  cycles: CyclesResult | null;
  /** In place of those two, for the system on a chip. */
  threads: ThreadTrial | null;
}

export interface BringupResult {
  board: string;
  target: 'bitstream' | 'serial';
  started: string;
  versions: { edfHil: string; node: string; system: string; yosys: string; programmer: string | null };
  designs: Trial[];
  interrupted: boolean;
  /** At least one design was tested, and each that fits passed. */
  passed: boolean;
}

export interface BringupPlan {
  request: BringupRequest;
  board: BoardFile;
  regression: RegressRequest;
  /** Null for a design that is known not to fit. */
  builds: [Trial['design'], BuildPlan | null][];
}

/** Unless it was asked for, it comes only where it is set up and fits, and in its own size. */
async function planSoc({ build, folder }: BringupRequest, board: BoardFile): Promise<BringupPlan['builds']> {
  const { soc, design, hdl, baud, clockMHz, nextpnr, seed } = build;
  const isAtHand = (): boolean =>
    hasProcessor() && mostThreads(DEVICES[board.device]) > 0 && hasSoc(loadSources(hdl));
  if (!(soc ?? (design === undefined && isAtHand()))) return [];
  const wanted = soc ? build : { board: build.board, hdl, baud, clockMHz, nextpnr, seed, soc: true };
  return [['soc', await planBuild({ ...wanted, out: join(folder, 'soc') })]];
}

/** Refuses bad usage before any work starts. */
export async function planBringup(request: BringupRequest): Promise<BringupPlan> {
  const { simulate, cases = simulate ? SIMULATED_CASES : undefined } = request;
  const board = await loadBoard(request.build.board);
  if (!simulate) chooseProgramming(board, '', request.programming);

  const { design: only, slots, soc } = request.build;
  const builds: BringupPlan['builds'] = [];
  for (const design of soc ? [] : only ? [only] : DESIGN_NAMES) {
    const wanted = { ...request.build, design, out: join(request.folder, design) };
    const mayFit =
      only !== undefined || slots !== undefined || defaultSlots(wanted, DEVICES[board.device]) > 0;
    const unlessTooBig = (error: unknown): null => {
      if (error instanceof TooBigError && !only) return null;
      throw error;
    };
    builds.push([design, mayFit ? await planBuild(wanted).catch(unlessTooBig) : null]);
  }
  builds.push(...(await planSoc(request, board)));
  return { request, board, regression: planRegress({ cases, seed: 1 }), builds };
}

/** A fault of the set-up would only repeat, after minutes of building for each design. */
function stopsAll(error: unknown, stage: Stage, { placer }: BuildPlan): boolean {
  if (error instanceof BoardError)
    return ['missing-port', 'forbidden-port', 'busy-port'].includes(error.reason);
  return error instanceof ToolError && (stage !== 'build' || !placer);
}

/** Fills in `trial` as it goes, and tells whether the next design is worth trying. */
async function attempt(
  { request, board, regression }: BringupPlan,
  plan: BuildPlan,
  trial: Trial,
  { signal, onProgress, onWarning }: WorkOptions,
): Promise<boolean> {
  const work: WorkOptions = {
    signal,
    onProgress: (progress) => onProgress?.({ ...progress, step: `${trial.design}: ${progress.step}` }),
    onWarning(message) {
      trial.warnings.push(message);
      onWarning?.(message);
    },
  };
  let stage: Stage = 'flash';
  try {
    if (!request.simulate) await checkProgrammer(board, request.programming, work);
    stage = 'build';
    if (plan.hardware.soc) await findCompiler(signal);
    const built = await build(plan, work);
    trial.build = built;
    if (!request.simulate) {
      stage = 'flash';
      const loaded = await load(board, built, request, work, (log) => {
        trial.programmerLog = log;
      });
      trial.measuredClock = loaded.measuredClock;
    }
    stage = 'connect';
    const target = await (request.simulate
      ? chooseTarget({ bitstream: built.bitstream, hdl: request.build.hdl })
      : flashedTarget(request, built));
    await withConnection(
      connect(target, work),
      async (connection) => {
        if (built.soc) {
          stage = 'threads';
          trial.threads = await tryThreads(
            connection,
            THREADS_MS[request.simulate ? 'simulated' : 'real'],
            work,
          );
          return;
        }
        stage = 'regress';
        trial.regression = await regress(connection, regression, work);
        signal?.throwIfAborted();
        stage = 'cycles';
        trial.cycles = await measureCycles(connection, undefined, work);
      },
      signal,
    );
    const { regression: cases, cycles, threads } = trial;
    const agrees = threads
      ? threads.difference === null && threads.missed === 0
      : cases?.mismatches === 0 && cycles?.agrees;
    trial.status = agrees ? 'passed' : 'disagrees';
    return true;
  } catch (error) {
    const advice = (error instanceof EdfError && error.advice) || null;
    trial.failure = { stage, message: signal?.aborted ? 'interrupted' : messageOf(error), advice };
    trial.status = trial.regression?.mismatches
      ? 'disagrees'
      : error instanceof TooBigError
        ? 'does not fit'
        : 'failed';
    return !signal?.aborted && !stopsAll(error, stage, plan);
  }
}

async function describeProgrammer(
  { request, board }: BringupPlan,
  { signal }: WorkOptions,
): Promise<string | null> {
  if (request.simulate) return null;
  const [tool] = chooseProgramming(board, '', request.programming).command;
  const version = isInstalled(tool)
    ? await programmerVersion(tool, signal).catch(() => null)
    : '(not installed)';
  return version ? `${tool} ${version}` : tool;
}

/** Builds, loads and tests each design. A failure or an abort is part of the result. */
export async function bringup(plan: BringupPlan, work: WorkOptions): Promise<BringupResult> {
  const started = new Date().toISOString();
  const versions = {
    edfHil: `${toolVersion('edf-hil')}`,
    node: process.versions.node,
    system: `${process.platform} ${release()} ${process.arch}`,
    yosys: `${toolVersion(YOSYS)}`,
    programmer: await describeProgrammer(plan, work),
  };
  const designs: Trial[] = [];
  let goesOn = true;
  for (const [design, buildPlan] of plan.builds) {
    const trial: Trial = {
      design,
      status: buildPlan ? 'not run' : 'does not fit',
      failure: null,
      warnings: [],
      build: null,
      programmerLog: null,
      measuredClock: null,
      regression: null,
      cycles: null,
      threads: null,
    };
    designs.push(trial);
    if (buildPlan && goesOn) goesOn = await attempt(plan, buildPlan, trial, work);
  }
  const fitting = designs.filter(({ status }) => status !== 'does not fit');
  return {
    board: plan.board.name,
    target: plan.request.simulate ? 'bitstream' : 'serial',
    started,
    versions,
    designs,
    interrupted: work.signal?.aborted === true,
    passed: fitting.length > 0 && fitting.every(({ status }) => status === 'passed'),
  };
}
