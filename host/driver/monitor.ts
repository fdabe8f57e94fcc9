// What the monitor of the system on a chip has seen, as typed values. Times are its TIME.
import { nameOf, unpack } from '../../firmware-protocol/fields.ts';
import { MONITOR_LAG, RECORDS, SOC, TALLY } from '../../firmware-protocol/soc.ts';
import type { Device } from './device.ts';
import { readStatus, readWords, writeWords } from './soc.ts';

export interface TraceRecord {
  kind: keyof typeof RECORDS;
  id: number;
  /** When it truly happened. */
  time: number;
}

const { fields } = SOC.socTrace;
const TIME_WRAP = 2 ** fields.time.width;
const LAGGING: readonly string[] = ['run', 'end', 'enter', 'idle'];

export const followsLoss = (word: number): boolean => unpack(fields, word).lost === 1;

/** The byte, if this word of the trace is the console's. */
export function printedIn(word: number): number | undefined {
  const { kind, id } = unpack(fields, word);
  return kind === RECORDS.console.code ? id : undefined;
}

/** `words` are the trace from its start, with none lost. */
export function* recordsIn(words: Iterable<number>): Generator<TraceRecord> {
  let stamp = 0;
  for (const word of words) {
    const { kind: code, id, time } = unpack(fields, word);
    const kind = nameOf(RECORDS, code) ?? 'none';
    stamp += (time - (stamp % TIME_WRAP) + TIME_WRAP) % TIME_WRAP;
    yield { kind, id, time: LAGGING.includes(kind) ? stamp - MONITOR_LAG : stamp };
  }
}

/** A thread's jobs, as the monitor is to judge them. */
export interface Periods {
  firstRelease: number;
  period: number;
  deadline: number;
}

export interface Tally {
  punctual: number;
  late: number;
  /** The jobs that ended in time before any was late. */
  unbroken: number;
  worstResponse: number | null;
  /** Modulo 2^32. Null if the last job was late, or none has ended. */
  endedAt: number | null;
}

const NAMES = Object.keys(TALLY) as (keyof typeof TALLY)[];
const FIRST_LATE = -2;

const tallyStart = async (device: Device): Promise<number> =>
  2 ** ((await readStatus(device)).monitorBits - 1);

export async function fillTally(device: Device, threads: readonly Periods[]): Promise<void> {
  const words = threads.flatMap(({ firstRelease, period, deadline }) => {
    const given = { release: ~(firstRelease + MONITOR_LAG), period, deadline, late: FIRST_LATE };
    const row = Array<number>(NAMES.length).fill(0);
    for (const [name, value] of Object.entries(given)) row[TALLY[name as keyof typeof given].code] = value;
    return row;
  });
  await writeWords(device, 'monitor', await tallyStart(device), words);
}

export async function readTally(device: Device, threads: number): Promise<Tally[]> {
  const words = await readWords(device, 'monitor', await tallyStart(device), threads * NAMES.length);
  return Array.from({ length: threads }, (_, thread) => {
    const word = (name: keyof typeof TALLY): number => words[thread * NAMES.length + TALLY[name].code] ?? 0;
    const [punctual, late] = [word('punctual'), (word('late') - FIRST_LATE) >>> 0];
    return {
      punctual,
      late,
      unbroken: late > 0 ? word('beforeLate') : punctual,
      worstResponse: punctual + late > 0 ? word('worst') + 1 : null,
      endedAt: word('endedAt') === 0 ? null : (word('endedAt') - MONITOR_LAG) >>> 0,
    };
  });
}
