import { type Codes, type Fields, field } from './fields.ts';

export const PROTOCOL_VERSION = 1;

/** "EDF" in ASCII. */
export const MAGIC = 0x454446;

/** Ids and addresses leave room for this many slots. */
export const ADDRESSABLE_SLOTS = 1024;

/** The Wishbone port of a scheduler has this many address bits. */
export const SCHEDULER_ADDRESS_BITS = 12;

export const DESIGNS = {
  selection: { code: 0, doc: 'Selection sort over block RAM.' },
  chain: { code: 1, doc: 'Row of cells, rebuilt for each decision.' },
  live: { code: 2, doc: 'Row of cells that stays sorted.' },
  compact: {
    code: 3,
    doc: 'The list of `live` in block RAM.',
  },
} as const satisfies Codes;

export type Design = keyof typeof DESIGNS;

/** What CONFIG shows in place of a design, for a core of the user's own. */
export const OWN_CORES = {
  tableCore: { code: 14, doc: 'A core of your own, with the ports of `chain` and its registers.' },
  listCore: { code: 15, doc: 'A core of your own, with the ports of `live` and its registers.' },
} as const satisfies Codes;

export const OPCODES = {
  schedule: { code: 1, doc: '`selection`, `chain`: schedule entries 0 to COUNT - 1.' },
  clear: { code: 2, doc: '`live`: empty the list and set the time to DEADLINE.' },
  activate: { code: 3, doc: '`live`: insert task `id` with DEADLINE and AMOUNT of work.' },
  admit: { code: 4, doc: '`live`: activate only if every task then meets its deadline.' },
  terminate: { code: 5, doc: '`live`: remove task `id`.' },
  suspend: { code: 6, doc: '`live`: keep task `id` listed, but never pick it.' },
  resume: { code: 7, doc: '`live`: let task `id` be picked again.' },
  advance: { code: 8, doc: '`live`: let AMOUNT of time pass, charged to the running task.' },
} as const satisfies Codes;

export type Opcode = keyof typeof OPCODES;

/** Where several refusals apply, the lowest code is given. */
export const OUTCOMES = {
  ok: { code: 0, doc: 'Done.' },
  badCommand: { code: 1, doc: 'Refused: no such opcode in this design, or COUNT is above the slot count.' },
  full: { code: 2, doc: 'Refused: every slot is taken.' },
  unknownId: { code: 3, doc: 'Refused: the id is not below the slot count, or the task is not listed.' },
  duplicateId: { code: 4, doc: 'Refused: the task is listed already.' },
  outsideWindow: { code: 5, doc: 'Refused: a deadline, AMOUNT or the total work would leave the window.' },
  infeasible: { code: 6, doc: 'Refused by `admit`: some task would be late.' },
  timeStopped: { code: 7, doc: 'Time passed only as far as the window allows.' },
  busy: {
    code: 8,
    doc: 'A write during a `schedule` was dropped, or this `schedule` used a value left stale by such a write.',
  },
  tooWide: {
    code: 9,
    doc: 'An entry that did not fit was dropped, or this `schedule` used the stale entry.',
  },
} as const satisfies Codes;

export const EVENTS = {
  none: { code: 0, doc: 'The log is empty for now.' },
  release: { code: 1, doc: 'A job of `row` is released.' },
  dispatch: { code: 2, doc: 'The oldest job of `row` gets the processor.' },
  complete: { code: 3, doc: 'The running job has used up its time.' },
  miss: { code: 4, doc: 'A job of `row` is unfinished at its deadline. With `abort` it is dropped.' },
  leap: { code: 5, doc: 'No event: `delay` holds the upper bits of the next delay.' },
  end: { code: 6, doc: 'No job is left and none will come.' },
  fault: { code: 7, doc: 'The list refused a command or stopped time. The run is over.' },
} as const satisfies Codes;

export interface Register {
  /** Counts 32-bit words. */
  readonly address: number;
  /** More than one makes it an array; a power of two that divides the address. */
  readonly words?: number;
  readonly access: 'read' | 'write' | 'read/write';
  readonly doc: string;
  readonly fields?: Fields;
}

export type Registers = Readonly<Record<string, Register>>;

const IRQ_CAUSES = {
  done: field(0, 1, '`selection`, `chain`: the result became valid.'),
  switched: field(1, 1, '`live`: the task to run changed.'),
  infeasible: field(2, 1, 'A `schedule` found a late task, or the `live` list became infeasible.'),
  overrun: field(3, 1, '`live`: a task was flagged as overrun.'),
  timeStopped: field(4, 1, '`live`: time stopped at the edge of the window.'),
} as const;

/** Each half of an ORDER word. */
export const POSITION = {
  id: field(0, 10, 'The task at this position.'),
  late: field(10, 1, 'It finishes after its deadline.'),
  suspended: field(11, 1, '`live`: it is suspended.'),
  listed: field(15, 1, 'The position is in use. If not, the whole half is 0.'),
} as const satisfies Fields;

const PER_SLOT = ADDRESSABLE_SLOTS;

/** Behind the Wishbone port of every scheduler. */
export const SCHEDULER = {
  id: {
    address: 0x000,
    access: 'read',
    doc: 'Identifies the register map.',
    fields: { version: field(0, 8, 'Protocol version.'), magic: field(8, 24, '"EDF" in ASCII.') },
  },
  config: {
    address: 0x001,
    access: 'read',
    doc: 'What was built.',
    fields: {
      slots: field(0, 11, 'Number of slots.'),
      timeBits: field(16, 6, 'Width of a time.'),
      design: field(24, 4, 'A design code.'),
      lean: field(28, 1, 'The dispatcher without a list. Of this table, it has only ID, CONFIG and DROPPED.'),
    },
  },
  status: {
    address: 0x002,
    access: 'read',
    doc: 'The next task, the feasibility and the outcome of the last command.',
    fields: {
      next: field(0, 10, 'The task to run, or 0 without `hasNext`.'),
      hasNext: field(10, 1, 'There is a task to run.'),
      feasible: field(11, 1, 'No task is late.'),
      busy: field(12, 1, 'A `schedule` is under way; the decision and ORDER are not valid.'),
      timeStopped: field(13, 1, '`live`: the last advance or tick met the edge of the window.'),
      dropped: field(14, 1, 'A write was dropped: DROPPED is not 0.'),
      ticksQueue: field(
        15,
        1,
        '`compact`: PRESCALE is faster than a full list sustains, so ticks may come in batches.',
      ),
      outcome: field(16, 4, 'An outcome code, for the last command.'),
      listed: field(20, 11, 'How many positions of ORDER are in use.'),
    },
  },
  cycles: { address: 0x003, access: 'read', doc: 'Clock cycles that the last command took.' },
  irqPending: {
    address: 0x004,
    access: 'read/write',
    doc: 'The interrupt causes that have occurred. Writing 1 clears a bit.',
    fields: IRQ_CAUSES,
  },
  irqEnable: {
    address: 0x005,
    access: 'read/write',
    doc: 'Causes that raise the interrupt while pending.',
    fields: IRQ_CAUSES,
  },
  command: {
    address: 0x006,
    access: 'write',
    doc: 'Starts a command.',
    fields: {
      id: field(0, 16, 'The task concerned, if any.'),
      opcode: field(16, 4, 'An opcode.'),
    },
  },
  now: {
    address: 0x007,
    access: 'read/write',
    doc: 'The time, modulo 2^W for W time bits. Read-only in `live`, which keeps it itself.',
  },
  deadline: {
    address: 0x008,
    access: 'write',
    doc: '`live`: absolute time for the next command, modulo 2^W.',
  },
  amount: {
    address: 0x009,
    access: 'write',
    doc: '`live`: length of time for the next command, which refuses one of 2^(W-1) or more.',
  },
  prescale: {
    address: 0x00a,
    access: 'read/write',
    doc: '`live`: lets time pass by itself. A value of 2^24 or more is dropped, and so is one at which ticks could be lost.',
    fields: { clocks: field(0, 24, 'Clock cycles in one unit of time; 0 turns the ticks off.') },
  },
  count: { address: 0x00b, access: 'write', doc: '`selection`, `chain`: how many entries take part.' },
  dropped: {
    address: 0x00c,
    access: 'read/write',
    doc: 'Why writes were dropped. A bit stays until 1 is written to it.',
    fields: {
      busy: field(0, 1, '`selection`, `chain`: a write arrived during a `schedule`.'),
      tooWide: field(1, 1, 'An entry, or PRESCALE, did not fit.'),
      address: field(
        2,
        1,
        'This design takes no write at that address, or the id is not below the slot count.',
      ),
    },
  },
  order: {
    address: 0x200,
    words: PER_SLOT / 2,
    access: 'read',
    doc: 'The tasks in deadline order, two positions to a word.',
    fields: { even: field(0, 16, 'Position 2i.'), odd: field(16, 16, 'Position 2i + 1.') },
  },
  taskDeadline: {
    address: 0x400,
    words: PER_SLOT,
    access: 'read/write',
    doc: 'Absolute deadline by task id, modulo 2^W. Write-only in `selection` and `chain`, read-only in `live`.',
  },
  taskWork: {
    address: 0x800,
    words: PER_SLOT,
    access: 'read/write',
    doc: 'Remaining time and flag by task id. Write-only or read-only as TASK_DEADLINE is.',
    fields: {
      remaining: field(0, 31, 'Remaining time. An active entry with 2^(W-1) or more is dropped.'),
      flag: field(31, 1, 'Written: the task is active. Read: it has overrun.'),
    },
  },
  taskPacked: {
    address: 0xc00,
    words: PER_SLOT,
    access: 'read/write',
    doc: 'TASK_DEADLINE and TASK_WORK in one access, for up to 16 time bits. With more, it drops writes and reads as 0.',
    fields: {
      deadline: field(0, 16, 'As in TASK_DEADLINE.'),
      remaining: field(16, 15, 'As in TASK_WORK.'),
      flag: field(31, 1, 'As in TASK_WORK.'),
    },
  },
} as const satisfies Registers;

/** Whether TASK_PACKED holds a whole entry at this width. */
export function canPack(timeBits: number): boolean {
  return timeBits <= SCHEDULER.taskPacked.fields.deadline.width;
}

/** Beside the scheduler in a board's top level. */
export const BOARD = {
  options: {
    address: 0x2000,
    access: 'read',
    doc: 'Build options.',
    fields: {
      releaseUnit: field(0, 1, 'The release unit is present.'),
      selfTest: field(1, 1, 'The on-chip case generator is present.'),
    },
  },
  clockHz: { address: 0x2001, access: 'read', doc: 'The clock that the design runs at.' },
  clocksPerBit: { address: 0x2002, access: 'read', doc: 'Clock cycles in one UART bit.' },
  sourceHash: { address: 0x2003, access: 'read', doc: 'Hash of the Verilog sources.' },
  buildId: { address: 0x2004, access: 'read', doc: 'Hash of sources, board, options and tools.' },
  probe: {
    address: 0x2005,
    access: 'read',
    doc: "Shows the scheduler's interrupt line, for tests.",
    fields: {
      present: field(0, 1, 'This build has PROBE, STAMP and DROPPED.'),
      irq: field(1, 1, 'The level of the interrupt line.'),
    },
  },
  stamp: {
    address: 0x2006,
    access: 'read',
    doc: 'A free-running count of clock cycles. `live`: as it was just after the last access to the scheduler.',
  },
  features: {
    address: 0x2007,
    access: 'read',
    doc: 'What a build may have beyond OPTIONS.',
    fields: {
      bursts: field(0, 1, 'The bridge takes `burst` requests.'),
      isolation: field(
        1,
        1,
        'Its dispatcher has `lanes`, `isolates`, the calls, and the registers from PEEK on.',
      ),
      soc: field(2, 1, 'It is the system on a chip.'),
    },
  },
  boardName: {
    address: 0x2008,
    words: 8,
    access: 'read',
    doc: 'ASCII, lowest byte first, padded with zeros.',
  },
  eventLevels: {
    address: 0x2030,
    access: 'write',
    doc: "Drives the dispatcher's event inputs, one with each bit.",
  },
} as const satisfies Registers;

/** Beside a core of the user's own. None of them waits for the core. */
export const CORE = {
  coreHash: {
    address: 0x2060,
    access: 'read',
    doc: "Hash of the core's files and parameters. SOURCE_HASH is that of the other Verilog, XOR this.",
  },
  coreWork: {
    address: 0x2061,
    access: 'read',
    doc: 'What the core is doing.',
    fields: {
      cycles: field(
        0,
        24,
        'The cycles for which the core has been busy without a break, up to 2^23. 0 while it is idle.',
      ),
      looksUp: field(24, 1, 'It takes cycles to find a position, so a read of ORDER waits.'),
    },
  },
  coreLongest: {
    address: 0x2062,
    access: 'read',
    doc: 'The most that `cycles` has been since the reset, rounded up to one less than a power of two.',
  },
  coreName: {
    address: 0x2070,
    words: 16,
    access: 'read',
    doc: "Its module's name, in the form of BOARD_NAME.",
  },
} as const satisfies Registers;

/** While it runs it owns the scheduler, whose registers then read as 0 over the UART. */
export const SELF_TEST = {
  testSeed: { address: 0x2010, access: 'write', doc: 'State of the generator; not 0.' },
  testCases: {
    address: 0x2011,
    access: 'read/write',
    doc: 'Cases left to do. Writing starts that many; writing 0 stops.',
    fields: { count: field(0, 16, 'Number of cases.') },
  },
  testSignature: { address: 0x2012, access: 'read', doc: 'A checksum of all results since the start.' },
  testCycles: { address: 0x2013, access: 'read', doc: 'Clock cycles since the start, until the end.' },
} as const satisfies Registers;

/** While it runs it owns the scheduler, and its table ignores writes. */
export const RELEASE_UNIT = {
  runControl: {
    address: 0x2020,
    access: 'write',
    doc: 'Starts a run with an empty log, or stops one. First `clear` the list to time 0.',
    fields: {
      rows: field(0, 11, 'Rows in the table; 0 stops.'),
      abort: field(16, 1, 'Drop a job when it misses its deadline.'),
    },
  },
  runLog: {
    address: 0x2021,
    access: 'read',
    doc: 'Takes the oldest event off the log. A full log stalls the run.',
    fields: {
      delay: field(0, 19, 'Time since the previous event.'),
      row: field(19, 10, 'The row concerned.'),
      kind: field(29, 3, 'An event code.'),
    },
  },
  rowWcet: { address: 0x3000, words: PER_SLOT, access: 'write', doc: 'Work of each job.' },
  rowPeriod: {
    address: 0x3400,
    words: PER_SLOT,
    access: 'write',
    doc: 'Time between releases.',
    fields: {
      time: field(0, 31, 'Period; not 0, even with `once`.'),
      once: field(31, 1, 'Release a single job.'),
    },
  },
  rowDeadline: {
    address: 0x3800,
    words: PER_SLOT,
    access: 'write',
    doc: 'Deadline of each job.',
    fields: {
      time: field(0, 31, 'Relative to the release; not 0.'),
      follows: field(31, 1, 'This single job queues behind that of the previous row.'),
    },
  },
  rowOffset: {
    address: 0x3c00,
    words: PER_SLOT,
    access: 'write',
    doc: 'First release. A run uses it up: write it again before the next.',
  },
} as const satisfies Registers;
