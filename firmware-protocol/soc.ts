// The system on a chip: what the host reaches over the UART, and what the processor reaches on its bus.
import { DISPATCHER } from './dispatcher.ts';
import { type Codes, field } from './fields.ts';
import type { Registers } from './registers.ts';

/** Byte addresses of the processor. */
export const SOC_MAP = {
  /** Where it goes on an interrupt, and where a job returns to. */
  interrupt: 0x10,
  jobEnd: 0x80,
  /** Below this lies the switch. A store there is a fault. */
  switchEnd: 0x100,
  /** The dispatcher's registers, and those of SOC_IO. One instruction reaches them from x0. */
  io: 0xffff_f800,
} as const;

/** The monitor sees the processor this many cycles late, since only then has an interrupt shown on the bus. */
export const MONITOR_LAG = 4;

/** The monitor's counters begin at this TIME, by when the kernel has long left `main`. */
export const COUNTS_FROM = 1024;

/** Words, for the host. */
export const WINDOW_WORDS = 0x1000;

export const RECORDS = {
  none: { code: 0, doc: 'The trace is empty for now.' },
  run: { code: 1, doc: 'The switch is over, and thread `id` has the processor.' },
  end: { code: 2, doc: 'The job of thread `id` has returned.' },
  enter: { code: 3, doc: 'The switch begins for another reason: an interrupt, or the end of idling.' },
  idle: { code: 4, doc: 'The processor sleeps.' },
  timer: { code: 5, doc: 'The dispatcher has dealt with a timer of task `id`.' },
  timerBeforeEnd: {
    code: 6,
    doc: "Like `timer`, but a job has returned and the dispatcher has not yet handled that job's end.",
  },
  overrun: { code: 7, doc: 'The dispatcher has stopped task `id`, whose budget is gone.' },
  console: { code: 8, doc: 'The byte `id` was written to the console.' },
  lap: {
    code: 9,
    doc: 'No event. It comes twice in each wrap of `time`, so that the host can count the wraps.',
  },
} as const satisfies Codes;

/**
 * The monitor's words for each thread. The host fills them before a run, and reads them after it.
 * A response is kept less one, so that a release in the very cycle of an end is the next job's.
 */
export const TALLY = {
  release: { code: 0, doc: 'The TIME of the release of the next job to end, inverted.' },
  period: { code: 1, doc: 'In cycles.' },
  deadline: { code: 2, doc: 'The relative deadline.' },
  worst: { code: 3, doc: 'The longest response so far, less one.' },
  punctual: { code: 4, doc: 'Counts the jobs that ended in time.' },
  late: { code: 5, doc: 'Counts the late jobs, starting from -2.' },
  beforeLate: { code: 6, doc: '`punctual` as it was when `late` became -1.' },
  endedAt: { code: 7, doc: 'The TIME at which the last job ended, or 0 if it was late.' },
} as const satisfies Codes;

/** While the processor runs it owns the memories, which then read as 0 over the UART. */
export const SOC = {
  socWindow: {
    address: 0x1000,
    words: WINDOW_WORDS,
    access: 'read/write',
    doc: 'The page of memory that SOC_PAGE picks.',
  },
  socControl: {
    address: 0x2040,
    access: 'write',
    doc: 'Starts and stops the processor.',
    fields: {
      runs: field(
        0,
        1,
        'Setting it starts the program at address 0, with TIME, the counters and the trace cleared.',
      ),
      watches: field(1, 1, 'Switches are traced and tallied, and the event inputs are ignored.'),
      stops: field(2, 1, 'The run is over when TIME next reaches SOC_STOP.'),
    },
  },
  socPage: {
    address: 0x2041,
    access: 'write',
    doc: 'Picks what SOC_WINDOW shows.',
    fields: {
      page: field(0, 4, `The page, in units of ${WINDOW_WORDS} words.`),
      ofMonitor: field(4, 1, "The page is in the monitor's memory, not the program's."),
    },
  },
  socStop: { address: 0x2042, access: 'write', doc: 'The last TIME of the run.' },
  socTrace: {
    address: 0x2043,
    access: 'read',
    doc: 'Takes the oldest record off the trace. A full trace drops new records, and stalls nothing.',
    fields: {
      time: field(0, 19, 'The low bits of TIME.'),
      id: field(19, 8, 'A thread, or a byte.'),
      kind: field(27, 4, 'A record code.'),
      lost: field(31, 1, 'Records before this one were dropped.'),
    },
  },
  socStatus: {
    address: 0x2044,
    access: 'read',
    doc: 'How the run stands, and what was built.',
    fields: {
      started: field(0, 1, 'The program has started its clock.'),
      over: field(1, 1, 'TIME has passed SOC_STOP, which raises the interrupt.'),
      halted: field(2, 1, 'The processor stands still: at a fault, or at its first switch after the run.'),
      trapped: field(3, 1, 'It has met an illegal instruction, an `ebreak` or a misaligned address.'),
      strayed: field(4, 1, 'It has used an address where nothing is, or stored into the switch.'),
      lost: field(5, 1, 'The trace has been full since its last record.'),
      overtaken: field(
        6,
        1,
        'A job ended while the tally was busy with a very late one, and was not counted.',
      ),
      fetching: field(7, 1, 'Its last access was for an instruction.'),
      fetched: field(8, 15, 'The word of memory from which it last fetched one.'),
      memoryBits: field(23, 5, 'The program has 2^this bytes.'),
      monitorBits: field(
        28,
        4,
        'The monitor has 2^this words: first the trace, and from the middle on the tally.',
      ),
    },
  },
  socTime: {
    address: 0x2045,
    access: 'read',
    doc: "TIME: cycles since the program started its clock. It is the dispatcher's CLOCK, counted apart. While no program runs, it runs freely.",
  },
  socWork: {
    address: 0x2046,
    access: 'read',
    doc: `Counts from TIME ${COUNTS_FROM} to SOC_STOP, and wraps.`,
    fields: { count: field(0, 28, 'Cycles outside the switch.') },
  },
  socIdle: {
    address: 0x2047,
    access: 'read',
    doc: 'Counts over the same time as SOC_WORK, and wraps.',
    fields: { count: field(0, 28, 'Cycles asleep.') },
  },
} as const satisfies Registers;

/** Word addresses from SOC_MAP.io. Those below 0x80 are the dispatcher's. */
export const SOC_IO = {
  ioAwaitTask: {
    address: 0x080 + DISPATCHER.dispatch.address,
    access: 'read',
    doc: 'DISPATCH, but while that gives no task the processor sleeps, and reads it again at each interrupt.',
  },
  ioTime: { address: 0x100, access: 'read', doc: 'TIME.' },
  ioAlarm: { address: 0x101, access: 'write', doc: 'The interrupt is high while TIME is at or past this.' },
  ioStart: {
    address: 0x102,
    access: 'write',
    doc: 'For a software scheduler: starts TIME, as a write to TICK does, and lets ALARM and EDGES interrupt.',
  },
  ioEdges: {
    address: 0x103,
    access: 'read/write',
    doc: 'A bit for each event input that has risen. Writing 1 clears it.',
  },
  ioSleep: {
    address: 0x104,
    access: 'read',
    doc: 'A read sleeps until the interrupt is high, and then gives EDGES.',
  },
  ioAgain: { address: 0x105, access: 'write', doc: 'Raises the interrupt, until the switch begins.' },
  ioConsole: { address: 0x106, access: 'write', doc: 'Puts a byte into the trace.' },
} as const satisfies Registers;
