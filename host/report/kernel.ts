// A run of the kernel as a summary and as a page.
import { basename } from 'node:path';
import { plural } from '../base/text.ts';
import { describeHardware } from '../hardware/hardware.ts';
import { analyse } from '../model/analysis/analysis.ts';
import type { TimeUnit } from '../model/time.ts';
import { describeProcessor, type KernelRun } from '../operations/kernel/kernel.ts';
import type { KernelPlan, KernelTraits } from '../operations/kernel/plan.ts';
import { type CheckedResult, type KernelResult, timeIn } from '../operations/kernel/result.ts';
import { timelinePage } from './html.ts';
import { describeOrigin, type Summary } from './summaries.ts';
import { describePattern } from './task-summaries.ts';
import { demandCurve } from './timeline-recorder.ts';

type Fact = Summary['facts'][number];

function boardFact(
  { builds }: KernelTraits,
  { design, lean, slots, clockHz, clockBoard }: KernelResult,
): Fact {
  const clock = `${clockHz / 1e6} MHz`;
  const largest = builds.find((build) => build.lean === lean && build.design === design);
  const reach =
    largest &&
    `${lean ? 'the lean dispatcher' : design} meets ${clock} in timing analysis with ${largest.slots} slots`;
  if (clockBoard) return ['Board', `${clockBoard}, where ${reach}`];
  const none = `none is known to hold ${slots} slots at ${clock}`;
  return ['Board', largest ? `${none}; on ${largest.board}, ${reach}` : none];
}

function trialsFact({ trials: [better, other] }: Pick<KernelResult, 'trials'>): Fact[] {
  if (!better || !other) return [];
  const figures = `${other.missed} missed, ${other.kernelCycles} kernel cycles`;
  return [['Timers', `${better.timers}, the better of the two; ${other.timers} gave ${figures}`]];
}

const rounded = (value: number, unit: TimeUnit): number =>
  Number(value.toFixed({ ns: 0, us: 2, ms: 5, s: 8 }[unit]));

function emulatedFacts(
  processor: KernelTraits,
  result: KernelResult,
): { origin: string; before: Fact[]; after: Fact[] } {
  const { design } = result;
  const scheduler = design
    ? `the dispatcher in simulated Verilog (${describeHardware({ ...result, design }).replace('the lean dispatcher', 'lean')})`
    : `the software scheduler (${result.timers} timers)`;
  return {
    origin: `examples/kernel on ${describeProcessor(processor)}, with ${scheduler}`,
    before: design ? [boardFact(processor, result)] : [],
    after: [],
  };
}

function checkedFacts(processor: KernelTraits, result: CheckedResult): ReturnType<typeof emulatedFacts> {
  const { timers, covered, difference, traceLost, unit } = result;
  const at = (time: number): string => `${rounded(time, unit)} ${unit}`;
  const part = traceLost
    ? `the first ${at(covered.until)} (${Math.floor(1000 * covered.share) / 10}%)`
    : 'the whole run';
  const lost: Fact = [
    'Trace',
    `lost after ${at(covered.until)}: the latency, interrupts and switches are of that part, and all else of the whole run`,
  ];
  return {
    origin: describeOrigin(result),
    before: [
      [
        'Threads',
        `on ${describeProcessor(processor)}, scheduled by ${timers ? `software (${timers} timers)` : 'the dispatcher'}`,
      ],
    ],
    after: [
      ...(traceLost ? [lost] : []),
      [
        'Model',
        difference
          ? `DISAGREES at ${at(difference.time)}: ${difference.message}`
          : `agrees on ${plural(covered.decisions, 'decision')}, which is ${part}`,
      ],
    ],
  };
}

export function summariseKernel({ processor }: KernelPlan, result: KernelResult | CheckedResult): Summary {
  const { origin, before, after } =
    'agrees' in result ? checkedFacts(processor, result) : emulatedFacts(processor, result);
  const { unit, firstMiss, allowance, worstLatencyCycles: latency } = result;
  const time = (value: number): number => rounded(value, unit);
  const share = (cycles: number): string =>
    `${cycles} cycles (${((100 * cycles) / result.totalCycles).toFixed(2)}%)`;
  const jobs = result.tasks.reduce((sum, { completed }) => sum + completed, 0);
  const perJob = jobs > 0 ? `; ${(result.kernelCycles / jobs).toFixed(1)} a job` : '';
  return {
    origin,
    header: [
      'task',
      'released',
      'completed',
      'missed',
      `worst response (${unit})`,
      `budget (${unit})`,
      'overruns',
    ],
    rows: result.tasks.map(({ name, released, completed, missed, worstResponse, budget, overruns }) => [
      name,
      released,
      completed,
      missed,
      worstResponse === null ? '-' : time(worstResponse),
      time(budget),
      overruns ?? '?',
    ]),
    facts: [
      ['Reading', result.reading.text],
      ...before,
      ...trialsFact(result),
      [
        'Until',
        `${time(result.until)} ${unit}${result.runaway === null ? '' : `; ${result.runaway} never ends its job`}`,
      ],
      ...describePattern(result),
      [
        'Budgets',
        `the wcet, ${allowance.cyclesPerJob} cycles, and ${allowance.cyclesPerPreemption} for each preemption ${allowance.coversAll ? 'that there can be' : 'that there is room for'}`,
      ],
      ['Work', share(result.workCycles)],
      [
        'Kernel',
        `${share(result.kernelCycles)}, with ${result.interrupts} interrupts and ${result.switches} switches${perJob}`,
      ],
      ['Latency', latency === null ? 'no job preempted' : `at worst ${latency} cycles`],
      ['First miss', firstMiss ? `${firstMiss.task} at ${time(firstMiss.time)} ${unit}` : 'none'],
      ['Verdict', `${result.verdict}: ${result.reason}`],
      ...after,
    ],
  };
}

export function kernelPage(
  plan: KernelPlan,
  result: KernelResult | CheckedResult,
  { lanes, checked }: KernelRun,
): string {
  const time = timeIn(plan);
  const to = checked ? time(checked.shownUntil) : result.until;
  const firstMiss = result.firstMiss?.time ?? null;
  return timelinePage(
    `Threads of ${basename(plan.file ?? '')}`,
    summariseKernel(plan, result),
    {
      kind: 'run',
      unit: result.unit,
      from: 0,
      to,
      firstMiss: firstMiss !== null && firstMiss <= to ? firstMiss : null,
      lanes: lanes.map(({ name, deadline, releases, misses, preemptions, starts, ends }) => ({
        name,
        deadline: time(deadline),
        releases: releases.map(time),
        misses: misses.map(time),
        preemptions: preemptions.map(time),
        starts: starts.map(time),
        ends: ends.map(time),
      })),
      demand: demandCurve(analyse(plan.exact)),
      overload: null,
    },
    `The short gaps between bars are the kernel at work.${to < result.until ? ` The page holds the run up to ${rounded(to, result.unit)} ${result.unit}.` : ''}`,
  );
}
