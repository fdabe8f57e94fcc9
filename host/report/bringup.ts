// The plain text that a user attaches to a bug report.

import { homedir } from 'node:os';
import { describeClock } from '../base/clock-rate.ts';
import { plural, printable } from '../base/text.ts';
import { describePlacer } from '../boards/placer.ts';
import { describeHardware } from '../hardware/hardware.ts';
import type { BringupResult, Trial } from '../operations/bringup.ts';
import type { CyclesResult } from '../operations/cycles.ts';
import { describeFailure } from './regression.ts';

type Fact = [label: string, value: string | null | undefined];

const LABEL_WIDTH = 16;

function lines(facts: Fact[]): string[] {
  return facts.flatMap(([label, value]) =>
    (value?.trimEnd().split(/[\r\n]+/) ?? []).map(
      (line, index) =>
        `${(index === 0 ? `${label}:` : '').padEnd(LABEL_WIDTH)}${printable(line.replaceAll('\t', ' '))}`,
    ),
  );
}

export function describeTarget({ target, board }: BringupResult): string {
  return target === 'bitstream'
    ? `SIMULATED: each packed bitstream stood in for the ${board}. No board and no programmer took part.`
    : `the ${board}, over a serial port`;
}

export function describeOutcome({ status, failure }: Trial): string {
  return status === 'failed' ? `failed at the step "${failure?.stage}"` : status;
}

export function describeVerdict({ passed, interrupted, designs }: BringupResult): string {
  if (interrupted) return 'interrupted';
  if (designs.every(({ status }) => status === 'does not fit')) return 'no design fits';
  return passed ? 'every design that fits passed' : 'FAILED';
}

function describeCycles({ rows, slots, agrees }: CyclesResult): string {
  const full = rows
    .filter(({ tasks }) => tasks === slots)
    .map(({ operation = 'schedule', cycles, nanoseconds }) => `${operation} ${cycles} (${nanoseconds} ns)`);
  return `with ${plural(slots, 'task')}: ${full.join(', ')}${agrees ? '' : '\nsome answer differs from the model'}`;
}

function trialLines(trial: Trial): string[] {
  const { build, measuredClock, regression, cycles, threads, failure, warnings } = trial;
  return lines([
    ['Result', describeOutcome(trial)],
    ['Error', failure?.message],
    ['Advice', failure?.advice || undefined],
    ['Warnings', warnings.join('\n') || undefined],
    ['Build', build && `${describeHardware(build)}; id ${build.buildId}; ${describePlacer(build.placer)}`],
    ['Logic cells', build && `${build.cells.used} of ${build.cells.available}`],
    ['Clock', build && `${build.clockMHz} MHz; timing analysis allows ${build.fmaxMHz} MHz`],
    ['Measured clock', measuredClock && describeClock(measuredClock)],
    ['UART', build && `${build.baud} baud`],
    [
      'Cases',
      regression &&
        `${regression.cases} with seed ${regression.seed}; mismatches ${regression.mismatches}; retries ${regression.retries}`,
    ],
    ['Mismatch', regression?.failure && describeFailure(regression.failure).join('\n')],
    ['Cycles', cycles && describeCycles(cycles)],
    [
      'Threads',
      threads &&
        `${plural(threads.jobs, 'job')} in ${threads.milliseconds} ms beside one that never ends; ${threads.missed} missed; ${threads.decisions} decisions checked; worst latency ${threads.worstLatencyCycles} cycles`,
    ],
    ['Mismatch', threads?.difference],
    ['Programmer log', trial.programmerLog === '' ? '(empty)' : trial.programmerLog],
  ]);
}

export function bringupReport(result: BringupResult): string {
  const { versions } = result;
  const text = [
    'edf-hil bring-up report',
    '',
    ...lines([
      ['Board', result.board],
      ['Target', describeTarget(result)],
      ['Result', describeVerdict(result)],
      ['Started', result.started],
      ['edf-hil', versions.edfHil],
      ['Node', `${versions.node} on ${versions.system}`],
      ['Yosys', versions.yosys],
      ['Programmer', versions.programmer],
    ]),
    ...result.designs.flatMap((trial) => ['', `== ${trial.design} ==`, ...trialLines(trial)]),
    '',
  ].join('\n');
  // It is meant for strangers, who need not learn the user's name from a path.
  return homedir().length > 1 ? text.replaceAll(homedir(), '~') : text;
}
