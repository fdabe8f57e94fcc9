// The dispatcher's registers. They sit behind the same Wishbone port as those of its list.
import { type Codes, field } from './fields.ts';
import type { Registers } from './registers.ts';

/** Input k releases task k. */
export const EVENT_INPUTS = 4;

/** How many urgencies there are. */
export const LANES = 3;

/** How many reports can wait. */
export const REPORTS = 256;

/** How many notices a task can keep. */
export const KEPT_NOTICES = 255;

/** The cycles of spare time that one task has before the next in line. */
export const TURN_CYCLES = 4096;

export const ACTIONS = {
  setBudget: { code: 1, doc: 'Before the task is created: its budget is OPERAND.' },
  setPeriod: { code: 2, doc: 'Before the task is created: its period is OPERAND.' },
  setDeadline: { code: 3, doc: 'Before the task is created: its relative deadline is OPERAND.' },
  createPeriodic: {
    code: 4,
    doc: 'Creates a periodic task, whose first job is released OPERAND from now. Needs 0 < budget <= deadline <= period.',
  },
  createSporadic: {
    code: 5,
    doc: 'Like `createPeriodic`, but each job needs a `release`, and none is released before OPERAND from now.',
  },
  destroy: { code: 6, doc: 'Removes the task, whatever it is doing.' },
  release: { code: 7, doc: 'Releases a job of a sporadic task, now or as soon as its period allows.' },
  end: { code: 8, doc: "Ends the task's job. For a background task it is `passTurn`." },
  block: { code: 9, doc: 'The job waits for a `wake`.' },
  sleep: { code: 10, doc: 'The job waits for a `wake`, or for OPERAND to pass.' },
  wake: { code: 11, doc: 'Ends a `block`, `sleep` or `wait`, if there is one.' },
  run: { code: 12, doc: 'The processor runs this task from now on.' },
  idle: { code: 13, doc: 'The processor runs no task from now on.' },
  step: { code: 14, doc: 'Moves CLOCK on by OPERAND, for tests or for a time base of your own.' },
} as const satisfies Codes;

/** Further requests, for which `action` has no room. */
export const CALLS = {
  createBackground: { code: 1, doc: 'A task without times, which runs only in spare time.' },
  stageBudget: { code: 2, doc: 'The budget of the next `change`, of any task, is OPERAND.' },
  stageDeadline: { code: 3, doc: 'The relative deadline of the next `change`, of any task, is OPERAND.' },
  change: {
    code: 4,
    doc: 'From its next period on, the task has the staged budget and deadline, and OPERAND as its period. Needs 0 < budget <= deadline <= period.',
  },
  wait: {
    code: 5,
    doc: 'Uses up a kept notice, if there is one. Otherwise it is a `sleep` that a `notify` also ends.',
  },
  waitForever: { code: 6, doc: 'Like `wait`, but with no timeout.' },
  notify: {
    code: 7,
    doc: `Ends the task's wait. If it is not waiting, the notice is kept. Refused if ${KEPT_NOTICES} are kept already.`,
  },
  passTurn: { code: 8, doc: 'If the task is in line for spare time, it goes to the back.' },
} as const satisfies Codes;

export const NOTICES = {
  none: { code: 0, doc: 'No report is waiting.' },
  miss: { code: 1, doc: 'The job had not ended at its deadline.' },
  overrun: { code: 2, doc: 'The job has used up its budget.' },
  droppedRelease: { code: 3, doc: 'A `release` came while an earlier one was still waiting.' },
  refused: {
    code: 4,
    doc: "A request changed nothing: it did not suit the task's state, or OPERAND was too long.",
  },
} as const satisfies Codes;

/** Of a budget, a period, a deadline, an offset, a sleep or a step. */
export function longestOperand(timeBits: number): number {
  return 2 ** (timeBits - 2) - 1;
}

const NEXT_TASK = {
  next: field(0, 10, 'The task, or 0 without `hasNext`.'),
  hasNext: field(10, 1, 'There is a task to run.'),
};

export const DISPATCHER = {
  control: {
    address: 0x020,
    access: 'read/write',
    doc: 'Switches the dispatcher on and off.',
    fields: {
      on: field(
        0,
        1,
        'Setting it empties the list, destroys every task, and sets CLOCK, TICK and OPERAND to 0.',
      ),
      onReports: field(1, 1, 'A waiting report raises the interrupt too.'),
      lanes: field(
        2,
        1,
        'Lets tasks be created with an `urgency`. Accepted only in the write that sets `on`.',
      ),
      isolates: field(
        3,
        1,
        'Switches on the rules of isolation. Accepted only with `lanes`, and while the processor runs no task and has no request waiting. Stays until it is switched off.',
      ),
      present: field(8, 1, 'Read only: this build has the dispatcher.'),
      busy: field(9, 1, 'Read only: a request, an event input or a timer has yet to be dealt with.'),
      behind: field(10, 1, 'Read only: it has fallen 2^(W-2) behind CLOCK. Stays until it is switched off.'),
    },
  },
  tick: {
    address: 0x021,
    access: 'read/write',
    doc: 'Lets CLOCK run.',
    fields: { clocks: field(0, 24, 'Clock cycles in one unit of time; 0 stops it.') },
  },
  clock: { address: 0x022, access: 'read', doc: "The dispatcher's time, modulo 2^W." },
  operand: {
    address: 0x023,
    access: 'write',
    doc: 'A length of time for the next requests, which refuse one of 2^(W-2) or more.',
  },
  request: {
    address: 0x024,
    access: 'write',
    doc: 'Asks for an action. It takes effect as of the time of this write.',
    fields: {
      task: field(0, 16, 'The task concerned, or 0.'),
      action: field(16, 4, 'An action code.'),
      urgency: field(
        20,
        2,
        `With \`lanes\`, of a task that is created: 0 to ${LANES - 1}. More counts as ${LANES - 1}.`,
      ),
      keepsPhase: field(22, 1, 'Of a task that is created: waking never begins a period.'),
      reclaims: field(23, 1, 'Of a task that is created: without budget, its job goes on in spare time.'),
      call: field(24, 4, 'A call code, if `action` is 0.'),
    },
  },
  dispatch: {
    address: 0x025,
    access: 'read',
    doc: 'The task to run. Reading it also acts as `run` for that task, or as `idle`, and so clears the interrupt.',
    fields: NEXT_TASK,
  },
  report: {
    address: 0x026,
    access: 'read',
    doc: `Takes the oldest report off a queue of ${REPORTS}.`,
    fields: {
      task: field(0, 10, 'The task concerned.'),
      notice: field(16, 3, 'A notice code.'),
      lost: field(31, 1, 'Since the last read, the queue was full or an event input was too quick.'),
    },
  },
  peek: {
    address: 0x027,
    access: 'read',
    doc: 'The task to run, as of now. Unlike DISPATCH, a read never waits and has no effect.',
    fields: { ...NEXT_TASK, spare: field(11, 1, 'It would run in spare time.') },
  },
  usedLow: {
    address: 0x028,
    access: 'read',
    doc: 'The clock cycles for which the task in USAGE has run since it was cleared: the low half of 64 bits.',
  },
  usedHigh: {
    address: 0x029,
    access: 'read',
    doc: 'The high half of that count. If the task is running, read it both before and after USED_LOW.',
  },
  usage: {
    address: 0x02a,
    access: 'write',
    doc: 'Picks the task of USED_LOW and USED_HIGH.',
    fields: {
      task: field(0, 16, 'The task.'),
      clear: field(16, 1, 'Sets its count to 0. Nothing else does.'),
    },
  },
} as const satisfies Registers;
