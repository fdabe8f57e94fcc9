import type { Options } from 'yargs';
import type { Range } from '../base/range.ts';
import {
  DEFAULT_DESIGN,
  DEFAULT_RUN_DESIGN,
  DESIGN_NAMES,
  designsThat,
  WIDEST_LIMITS,
} from '../designs/index.ts';
import { TIMERS } from '../operations/kernel/timers.ts';

export const text = (describe: string) => ({ type: 'string', requiresArg: true, describe }) as const;

export const flag = (describe: string) => ({ type: 'boolean', describe }) as const;

/** Parsed here rather than by yargs, so that a message can repeat what was typed. */
export const wholeNumber = (name: string, describe: string) =>
  ({
    ...text(describe),
    coerce(value: string): number {
      if (!/^\d{1,15}$/.test(value)) throw new Error(`--${name} takes a whole number, not "${value}"`);
      return Number(value);
    },
  }) as const;

const span = ({ min, max }: Range): string => `${min} to ${max}`;

/** The designs that can run a task set, for the help. */
export const RUNNING_DESIGNS = designsThat(({ options }) => options.includes('releaseUnit'));

export const HARDWARE_OPTIONS = {
  design: { ...text(`Scheduler [default: ${DEFAULT_DESIGN}]`), choices: DESIGN_NAMES },
  slots: wholeNumber('slots', `Number of task slots, ${span(WIDEST_LIMITS.slots)}`),
  'time-bits': wholeNumber('time-bits', `Width of a time, ${span(WIDEST_LIMITS.timeBits)}`),
  hdl: text('Use this edited copy of hdl/'),
} as const satisfies Record<string, Options>;

/** Each mention counts; see repeats.ts. */
export const repeatable = (describe: string) => ({ ...text(describe), array: true, nargs: 1 }) as const;

export const CORE_OPTIONS = {
  core: {
    ...repeatable(
      'In place of --design, a scheduler of your own: a Verilog file or a folder; repeat for more files',
    ),
    conflicts: 'design',
  },
  top: text("The core's module, if its files hold more than one core"),
  parameter: repeatable("Set one of the core's own parameters, as NAME=VALUE"),
} as const satisfies Record<string, Options>;

export const TIES_OPTION = {
  'any-ties': flag('Let a core of your own order equal deadlines as it likes'),
} as const;

export const BOUND_OPTION = {
  'max-cycles': text(
    'Hold a core of your own to a bound, such as 40 or "2*n + 3" for n tasks [default: none]',
  ),
} as const;

export const DISPATCHER_OPTION = {
  dispatcher: flag(
    `Add real-time task management to ${designsThat(({ options }) => options.includes('dispatcher'))}; the default design is then ${DEFAULT_RUN_DESIGN}`,
  ),
  lean: flag('With --dispatcher: leave out the list, which a kernel does not need. Smaller and quicker'),
} as const;

export const BUILD_FEATURES = {
  ...DISPATCHER_OPTION,
  'release-unit': flag(`Include the release unit that \`edf run\` needs (${RUNNING_DESIGNS} only)`),
  'self-test': flag('Include the case generator that `edf regress --on-chip` needs'),
  soc: flag(
    'The system on a chip, for `edf kernel` and `edf exec`: a processor, its memory and the dispatcher',
  ),
} as const satisfies Record<string, Options>;

const PLACE_OPTIONS = {
  port: text('Serial port of a real board, or "auto" [default: the virtual board]'),
  baud: wholeNumber('baud', 'Baud rate of the port [default: found by trying]'),
  board: text('With --port: the kind of board, which narrows the search and the advice'),
  bitstream: { ...text('Simulate this packed bitstream'), conflicts: 'port' },
} as const satisfies Record<string, Options>;

export const TARGET_OPTIONS = {
  ...HARDWARE_OPTIONS,
  ...CORE_OPTIONS,
  ...TIES_OPTION,
  ...PLACE_OPTIONS,
} as const;

export const SOC_OPTIONS = {
  slots: wholeNumber('slots', 'Threads of the virtual board [default: 63, or more if the tasks need it]'),
  hdl: HARDWARE_OPTIONS.hdl,
  ...PLACE_OPTIONS,
} as const;

export const SCHEDULER_OPTIONS = {
  until: { ...text('In microseconds, or like 250ms'), demandOption: true },
  scheduler: {
    ...text('The dispatcher, or the same in C'),
    choices: ['hardware', 'software'],
    default: 'hardware',
  },
  timers: {
    ...text('Only this software scheduler [default: the better of both]'),
    choices: TIMERS,
  },
} as const satisfies Record<string, Options>;

export const HTML_OPTION = { html: text('Also write a self-contained report') } as const;

export const vcdOption = (ofWhat: string) => ({
  ...text(`Write the waveform ${ofWhat}, with a marker at the first difference (virtual board only)`),
  conflicts: ['port', 'bitstream'],
});

export const FEASIBLE_OPTION = {
  'require-feasible': flag('Exit with 4 if a deadline is missed, or can be'),
} as const;

export const TASK_FILE = {
  type: 'string',
  demandOption: true,
  describe:
    'Tasks (name,wcet,period[,deadline][,offset]) or jobs (id,arrival,remaining,deadline): CSV, Excel, JSON, YAML, Markdown, SimSo, rt-app',
} as const;

export const INPUT_OPTIONS = {
  columns: {
    ...text('Names of the columns in order, or of the leading ones; "skip" leaves one out'),
    coerce: (names: string) => names.split(','),
  },
  unit: { ...text('Unit of the times that have none'), choices: ['ns', 'us', 'ms', 's'] },
  decimal: { ...text('Decimal mark, where the file leaves it open'), choices: ['.', ','] },
  encoding: text('Code page of a file that is not Unicode'),
  processor: text('Of tasks on several processors: take those of this one, or "all" to put all on one'),
  ignore: repeatable('Leave out this column, key or table, even if it could change the verdict'),
  table: { ...text('Of several sheets, tables or lists: the name or number of one'), alias: 'sheet' },
} as const satisfies Record<string, Options>;

export const BUILD_OPTIONS = {
  board: { ...text('A name from `edf boards`, or a board file'), demandOption: true },
  ...HARDWARE_OPTIONS,
  ...BUILD_FEATURES,
  clock: {
    ...text('Run from the PLL, at the nearest rate in MHz that is not above this'),
    coerce(value: string): number {
      if (!/^\d{1,6}(\.\d{1,9})?$/.test(value))
        throw new Error(`--clock takes a number of MHz, not "${value}"`);
      return Number(value);
    },
  },
  nextpnr: {
    ...text('Which nextpnr places and routes [default: the first of these that is installed]'),
    choices: ['setup', 'npm', 'native'],
  },
  baud: wholeNumber('baud', "Baud rate of the UART [default: the board's]"),
  seed: wholeNumber('seed', 'Placement seed [default: 1]'),
  out: text('Folder for the bitstream and logs [default: under build/]'),
} as const satisfies Record<string, Options>;

export const FLASH_OPTIONS = {
  persist: flag('Write the flash, even where the SRAM could be loaded'),
  programmer: text("One of the board's programmers [default: the first that is installed]"),
  device: text('Of several boards, the USB device to program: BUS:ADDRESS as lsusb shows, or serial:TEXT'),
  port: text("The board's serial port [default: auto]"),
} as const satisfies Record<string, Options>;

export const THREAD_FILE = { ...TASK_FILE, describe: 'Periodic tasks, as for `edf run`' } as const;

export const THREAD_OPTIONS = {
  ...SCHEDULER_OPTIONS,
  runaway: text('This task never ends its job'),
  ...FEASIBLE_OPTION,
  ...HTML_OPTION,
  ...INPUT_OPTIONS,
  unit: { ...INPUT_OPTIONS.unit, describe: `${INPUT_OPTIONS.unit.describe} [default: us]` },
} as const satisfies Record<string, Options>;
