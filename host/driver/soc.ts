// Drives the system on a chip: loads a program, lets it run, and takes what the monitor has.
import { pack, unpack } from '../../firmware-protocol/fields.ts';
import { BURST_REPLY, BURST_WORDS } from '../../firmware-protocol/frames.ts';
import { SOC, WINDOW_WORDS } from '../../firmware-protocol/soc.ts';
import { BoardError, InputError } from '../base/errors.ts';
import { type Access, read, write } from '../link/bus.ts';
import type { BoardInfo, Device } from './device.ts';

const { socControl, socPage, socWindow, socStop, socStatus, socTrace, socTime, socWork, socIdle } = SOC;

export type SocStatus = Record<keyof typeof socStatus.fields, number>;
export type Memory = 'program' | 'monitor';

/** Few enough that a simulation stops soon after the run is over. A real board's line must not rest. */
const SIMULATED_POLL_CYCLES = 40_000;
const MOST_BURSTS = 32;
const COUNT_WRAP = 2 ** socWork.fields.count.width;
const TIME_WRAP = 2 ** 32;

export function needSoc({ soc, board, target }: BoardInfo): void {
  if (soc) return;
  const command =
    board === 'virtual'
      ? 'emulate --soc'
      : `${target === 'bitstream' ? 'build' : 'flash'} --soc --board ${board}`;
  throw new InputError('this build is not the system on a chip', {
    advice: `This one would do: edf ${command}`,
  });
}

export async function readStatus({ bus }: Device): Promise<SocStatus> {
  const [word = 0] = await bus.transfer([read(socStatus)]);
  return unpack(socStatus.fields, word);
}

/** That resets the dispatcher too. */
export async function stopProcessor({ bus }: Device): Promise<void> {
  await bus.transfer([write(socControl, 0)]);
}

/** For so many words from `first` on, each with its place in the window. */
function throughWindow(
  memory: Memory,
  first: number,
  count: number,
  access: (place: number, index: number) => Access,
): Access[] {
  return Array.from({ length: count }, (_, index) => {
    const [page, place] = [Math.floor((first + index) / WINDOW_WORDS), (first + index) % WINDOW_WORDS];
    const turn = write(socPage, pack(socPage.fields, { page, ofMonitor: memory === 'monitor' }));
    return index === 0 || place === 0 ? [turn, access(place, index)] : [access(place, index)];
  }).flat();
}

/** These two only while the processor is stopped. `first` counts words. */
export async function writeWords(
  { bus }: Device,
  memory: Memory,
  first: number,
  words: ArrayLike<number>,
): Promise<void> {
  await bus.transfer(
    throughWindow(memory, first, words.length, (place, index) => write(socWindow, words[index] ?? 0, place)),
  );
}

export async function readWords(
  { bus }: Device,
  memory: Memory,
  first: number,
  count: number,
): Promise<number[]> {
  const accesses = throughWindow(memory, first, count, (place) => read(socWindow, place));
  return (await bus.transfer(accesses)).filter((_, index) => accesses[index]?.data === undefined);
}

/** The counts are whole, however often their registers have wrapped. */
export interface Poll {
  status: SocStatus;
  time: number;
  work: number;
  idle: number;
  /** The fewest cycles that have passed since the processor was started. */
  age: number;
  /** Words of the trace that are new. */
  records: number[];
  /** The trace was empty after those, and after `status` had been read. */
  isDrained: boolean;
}

/** Starts the program, and polls until the caller has had enough. The run is over after TIME `last`. */
export async function* runProcessor(
  { bus, info }: Device,
  { last, watches }: { last: number; watches: boolean },
): AsyncGenerator<Poll> {
  const burstCycles = BURST_REPLY.length * 10 * info.clocksPerBit;
  const isReal = info.target === 'serial' && info.board !== 'virtual';
  const bursts = isReal ? MOST_BURSTS : Math.ceil(SIMULATED_POLL_CYCLES / burstCycles);
  const figures = [socStatus, socTime, socWork, socIdle].map((register) => read(register));
  const poll = [...figures, ...Array<Access>(bursts).fill({ ...read(socTrace), burst: true })];
  const control = (stops: boolean): Access =>
    write(socControl, pack(socControl.fields, { runs: true, watches, stops }));
  const moved = (count: number, word: number, wrap: number): number =>
    (((word - count) % wrap) + wrap) % wrap;

  let [time, work, idle, age, stops] = [0, 0, 0, 0, last < TIME_WRAP];
  await bus.transfer([write(socStop, last % TIME_WRAP), control(stops)]);
  for (let asked = performance.now(); ; ) {
    const [before, arming] = [asked, !stops && last - time < TIME_WRAP / 2];
    asked = performance.now();
    if (arming) await bus.transfer([control(true)]);
    stops ||= arming;
    const [status = 0, now = 0, worked = 0, idled = 0, ...words] = await bus.transfer(poll);
    const passed = moved(time, now, TIME_WRAP);
    const atMost = isReal ? ((performance.now() - before) / 1000) * info.clockHz : passed;
    if (last >= COUNT_WRAP && Math.max(passed, atMost) >= COUNT_WRAP)
      throw new BoardError(
        'timeout',
        `the host was held up for longer than the monitor's counters last, ${(COUNT_WRAP / info.clockHz).toFixed(1)} s`,
      );
    time += passed;
    work += moved(work, worked, COUNT_WRAP);
    idle += moved(idle, idled, COUNT_WRAP);
    age += bursts * burstCycles;
    const records = words.filter((word) => word !== 0);
    const isDrained = records.length < bursts * BURST_WORDS;
    yield { status: unpack(socStatus.fields, status), time, work, idle, age, records, isDrained };
  }
}
