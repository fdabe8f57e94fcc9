import Fraction from 'fraction.js';
import type { Design } from '../../firmware-protocol/registers.ts';
import { exchangeAll, exchangeOne } from '../driver/batch.ts';
import { type Device, type Origin, originOf } from '../driver/device.ts';
import { perform, snapshot } from '../driver/live.ts';
import { scheduleSeries } from '../driver/table.ts';
import { checkNames } from '../input/sheet.ts';
import { type Decision, decide, type Entry } from '../model/schedule.ts';
import type { JobSet } from '../model/tasks.ts';
import { commonTick, type Time, type TimeUnit, toNumber, toTicks } from '../model/time.ts';
import { wrap } from '../model/window.ts';
import { differingKeys } from './regression/differences.ts';
import { checkFits, exactTime, type Needs, type Span } from './sizing.ts';

/** Times are in the input's own unit. */
export interface ScheduleResult extends Origin {
  now: number;
  unit: TimeUnit | null;
  /** `next`, `order`, `late`, `feasible` and `cycles` are read from the hardware. */
  next: string | null;
  order: string[];
  late: string[];
  feasible: boolean;
  cycles: number;
  /** For each task of `order`. `finish` and `slack` are worked out by the host, from the hardware's order. */
  finish: number[];
  deadline: number[];
  remaining: number[];
  slack: number[];
  /** Whether the model gives the same answer. */
  agrees: boolean;
  /** The model's answer, if it differs. */
  model: { next: string | null; order: string[]; late: string[]; feasible: boolean } | null;
}

type Answer = Omit<Decision, 'finish'>;

/** Jobs in whole ticks. */
export interface ScaledJobs {
  set: JobSet;
  now: Fraction;
  tick: Fraction;
  /** Deadlines count from now, so that they stay exact however late the clock is. */
  entries: { due: bigint; remaining: bigint; active: boolean }[];
}

export function scaleJobs(set: JobSet, time: Time = 0): ScaledJobs {
  checkNames(
    set.jobs.map(({ id, line }) => ({ name: id, line })),
    'id',
    set.file,
  );
  const now = exactTime(time, 'now', {});
  const jobs = set.jobs.map(({ id, deadline, remaining, active = true, line }) => {
    const at = { file: set.file, line };
    return {
      active,
      due: exactTime(deadline, `the deadline of ${id}`, at).sub(now),
      work: exactTime(remaining, `the remaining time of ${id}`, at),
    };
  });
  // Whole numbers go to the hardware as they are; only decimals make the tick shorter.
  const tick = commonTick([
    new Fraction(1),
    ...jobs.flatMap(({ active, due, work }) => (active ? [due, work] : [])),
  ]);
  return {
    set,
    now,
    tick,
    entries: jobs.map(({ active, due, work }) => ({
      active,
      due: toTicks(due, tick),
      remaining: toTicks(work, tick),
    })),
  };
}

export function needsOf({ set, tick, entries }: ScaledJobs, design: Design): Needs {
  const spans: Span[] = [];
  let [earliest, latest, total] = [0n, 0n, 0n];
  for (const [row, { active, due, remaining }] of entries.entries()) {
    if (!active) continue;
    const line = set.jobs[row]?.line;
    [earliest, latest, total] = [
      due < earliest ? due : earliest,
      due > latest ? due : latest,
      total + remaining,
    ];
    spans.push(
      { what: 'the remaining time', ticks: remaining, line },
      { what: 'the span of now and the deadlines', ticks: latest - earliest, line },
    );
    if (design === 'live') spans.push({ what: 'the total work', ticks: total, line });
  }
  return { file: set.file, rows: set.jobs.map(({ line }) => line), noun: 'job', spans, tick };
}

async function askLive(
  { bus, info }: Device,
  now: number,
  entries: Entry[],
): Promise<Answer & { cycles: number }> {
  const tasks = entries.flatMap(({ deadline, remaining, active }, id) =>
    active ? { id, remaining, deadline: wrap(deadline, info.timeBits) } : [],
  );
  const operations = [
    { type: 'clear', now } as const,
    ...tasks.map((task) => ({ type: 'activate', ...task }) as const),
  ];
  const [, ...activations] = await exchangeAll(bus, operations.map(perform));
  const {
    next,
    feasible,
    tasks: listed,
  } = await exchangeOne(
    bus,
    snapshot(
      info,
      tasks.map(({ id }) => id),
    ),
  );
  const late = listed.filter((task) => task.late).map(({ id }) => id);
  return {
    next,
    feasible,
    late,
    order: listed.map(({ id }) => id),
    cycles: activations.reduce((sum, { cycles }) => sum + cycles, 0),
  };
}

async function askTable(device: Device, now: number, entries: Entry[]): Promise<Answer & { cycles: number }> {
  const [answer] = (await scheduleSeries(device, [[{ now, entries }]])).flat();
  return answer as NonNullable<typeof answer>;
}

/** Loads the jobs, triggers scheduling, reads the result back and compares it with the model. */
export async function schedule(device: Device, scaled: ScaledJobs): Promise<ScheduleResult> {
  const { info } = device;
  const { set, tick } = scaled;
  checkFits(needsOf(scaled, info.design), info);
  const onClock = (ticks: bigint): number => Number(BigInt.asUintN(info.timeBits, ticks));
  const now = onClock(toTicks(scaled.now, tick));
  const entries = scaled.entries.map(({ due, remaining, active }) => ({
    active,
    deadline: now + Number(BigInt.asIntN(info.timeBits, due)),
    remaining: onClock(remaining),
  }));

  const hardware = await (info.design === 'live' ? askLive : askTable)(device, now, entries);
  const { finish: _, ...model } = decide(entries, now);
  const agrees = differingKeys(model, hardware).length === 0;

  // Faulty hardware can name a row that is not there.
  const idOf = (row: number): string => set.jobs[row]?.id ?? `(slot ${row})`;
  const named = ({ next, order, late, feasible }: Answer) => ({
    next: next === null ? null : idOf(next),
    order: order.map(idOf),
    late: late.map(idOf),
    feasible,
  });
  let work = 0n;
  const rows = hardware.order.map((row) => {
    const { due = 0n, remaining = 0n } = scaled.entries[row] ?? {};
    work += remaining;
    return { due, remaining, finish: work };
  });
  const length = (ticks: bigint): number => toNumber(tick.mul(ticks));
  const instant = (ticks: bigint): number => toNumber(scaled.now.add(tick.mul(ticks)));
  return {
    ...{
      ...originOf(info),
      now: instant(0n),
      unit: set.unit ?? null,
      ...named(hardware),
      cycles: hardware.cycles,
    },
    finish: rows.map(({ finish }) => instant(finish)),
    deadline: rows.map(({ due }) => instant(due)),
    remaining: rows.map(({ remaining }) => length(remaining)),
    slack: rows.map(({ due, finish }) => length(due - finish)),
    agrees,
    model: agrees ? null : named(model),
  };
}
