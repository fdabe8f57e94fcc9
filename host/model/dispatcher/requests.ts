// What can be asked of the dispatcher, and what it reports.
import { InputError } from '../../base/errors.ts';
import { checkRange } from '../../base/range.ts';
import type { Size } from '../window.ts';
import { longestLength, MOST_URGENCY } from './limits.ts';

/** Requests that have an operand: a budget, period or deadline, a timeout, a sleep, or a step. */
export const TIMED_ACTIONS = [
  'setBudget',
  'setPeriod',
  'setDeadline',
  'stageBudget',
  'stageDeadline',
  'change',
  'sleep',
  'wait',
  'step',
] as const;

export const CREATING_ACTIONS = ['createPeriodic', 'createSporadic'] as const;

export const PLAIN_ACTIONS = [
  'createBackground',
  'destroy',
  'release',
  'end',
  'block',
  'wake',
  'waitForever',
  'notify',
  'passTurn',
  'run',
  'idle',
] as const;

/** What a task is created with, besides its times. */
export interface TaskTraits {
  /** 0 to 2. Under isolation, the timers of more urgent tasks are dealt with first. */
  urgency?: number | undefined;
  /** Waking never begins a period. */
  keepsPhase?: boolean | undefined;
  /** Without budget, its job goes on in spare time. */
  reclaims?: boolean | undefined;
}

/** One write of REQUEST. `length` is its OPERAND, which for a task that is created is the offset. */
export type DispatchRequest =
  | { action: (typeof TIMED_ACTIONS)[number]; id: number; length: number }
  | ({ action: (typeof CREATING_ACTIONS)[number]; id: number; length: number } & TaskTraits)
  | { action: (typeof PLAIN_ACTIONS)[number]; id: number };

/** A request that is refused changes nothing. */
export type Outcome = 'ok' | 'refused';

export interface DispatchReport {
  notice: 'miss' | 'overrun' | 'droppedRelease' | 'refused';
  id: number;
}

/** In the dispatcher's units, with 0 < budget <= deadline <= period. */
export interface TaskTimes {
  budget: number;
  period: number;
  /** Relative. The default is the period. */
  deadline?: number | undefined;
}

export interface DispatchTask extends TaskTimes, TaskTraits {
  /** From now to its first release. */
  offset?: number | undefined;
  /** Each job needs a `release`. */
  sporadic?: boolean | undefined;
}

/** A value that its register would cut short must not reach the hardware as another. */
export function checkRequest(request: DispatchRequest, { slots, timeBits }: Size): void {
  const { action, id } = request;
  const isAmong = (actions: readonly string[]): boolean => actions.includes(action);
  const { length, urgency = 0 } = request as { length?: number } & TaskTraits;
  checkRange('the id', id, { min: 0, max: slots - 1 });
  checkRange('the urgency', urgency, { min: 0, max: MOST_URGENCY });
  if (isAmong(TIMED_ACTIONS) || isAmong(CREATING_ACTIONS))
    checkRange(`the time for ${action}`, length as number, { min: 0, max: longestLength(timeBits) });
  else if (!isAmong(PLAIN_ACTIONS)) throw new InputError(`the dispatcher has no request "${action}"`);
}

export function requestsToCreate(id: number, task: DispatchTask): DispatchRequest[] {
  const { budget, period, deadline = period, offset = 0, sporadic, urgency, keepsPhase, reclaims } = task;
  const action = sporadic ? 'createSporadic' : 'createPeriodic';
  return [
    { action: 'setBudget', id, length: budget },
    { action: 'setDeadline', id, length: deadline },
    { action: 'setPeriod', id, length: period },
    { action, id, length: offset, urgency, keepsPhase, reclaims },
  ];
}

export function requestsToChange(
  id: number,
  { budget, period, deadline = period }: TaskTimes,
): DispatchRequest[] {
  return [
    { action: 'stageBudget', id, length: budget },
    { action: 'stageDeadline', id, length: deadline },
    { action: 'change', id, length: period },
  ];
}
