// What can hold up the jobs of an interval at its start, under the stack resource policy: one job with a later deadline.
// Every deadline here is the one that is left after the task's jitter, which also sets its preemption level.
import Fraction from 'fraction.js';
import TinyQueue from 'tinyqueue';
import { countLeading } from '../../base/search.ts';
import { type ExactTask, mayBlock } from '../exact-tasks.ts';
import { greater, lesser } from '../time.ts';
import type { Step } from './staircase.ts';

/** It counts in the intervals whose length is at least `from`, and below `until` if there is one. */
export interface Blocker {
  length: Fraction;
  from: Fraction;
  until: Fraction | null;
  /** Below this it can happen for certain. Beyond, the set does not say whether it can. */
  sureUntil: Fraction | null;
  /** The task that holds the lock or, for a blocking time that is given, the one that waits. */
  task: ExactTask;
  /** Null if nothing can preempt it, and undefined for a blocking time that is given. */
  resource: string | null | undefined;
}

export const isBelow = (length: Fraction, limit: Fraction | null): boolean => !limit || length.lt(limit);

function fromSections(tasks: readonly ExactTask[]): Blocker[] {
  const shortest = tasks.map(({ deadline }) => deadline).reduce(lesser);
  const ceilings = new Map<string | null, Fraction>([[null, shortest]]);
  for (const { sections, deadline } of tasks)
    for (const { resource } of sections)
      ceilings.set(resource, lesser(deadline, ceilings.get(resource) ?? deadline));
  return tasks.flatMap((task) =>
    task.sections.map(({ length, resource }) => {
      const until = task.deadline;
      return { length, from: ceilings.get(resource) as Fraction, until, sureUntil: until, task, resource };
    }),
  );
}

/**
 * A blocking time does not say who blocks. It may be the task with the latest deadline that has so much work or, if
 * there is none, something outside the set. It is certain only until the next deadline, whose task has its own figure.
 */
function fromBlockingTimes(tasks: readonly ExactTask[]): Blocker[] {
  const latestFirst = tasks.toSorted((a, b) => b.deadline.compare(a.deadline));
  const longestSoFar: Fraction[] = [];
  for (const { wcet } of latestFirst) longestSoFar.push(greater(wcet, longestSoFar.at(-1) ?? wcet));
  return tasks.map((task) => {
    const later = countLeading(latestFirst, ({ deadline }) => deadline.gt(task.deadline));
    const holder = countLeading(longestSoFar, (wcet) => wcet.lt(task.blocking));
    return {
      length: task.blocking,
      from: task.deadline,
      until: holder < later ? (latestFirst[holder] as ExactTask).deadline : null,
      sureUntil: latestFirst[later - 1]?.deadline ?? null,
      task,
      resource: undefined,
    };
  });
}

/** The longest first. */
export function blockersOf(tasks: readonly ExactTask[]): Blocker[] {
  if (!tasks.some(mayBlock)) return [];
  return [...fromSections(tasks), ...fromBlockingTimes(tasks)]
    .filter(({ length, from, until }) => length.n !== 0n && isBelow(from, until))
    .sort((a, b) => b.length.compare(a.length));
}

/** The longest blocking for each length of an interval. */
export function blockingSteps(blockers: readonly Blocker[], end: 'until' | 'sureUntil'): Step[] {
  const lengths = blockers.flatMap((blocker) => [blocker.from, blocker[end] ?? blocker.from]);
  const waiting = blockers.toSorted((a, b) => b.from.compare(a.from));
  const begun = new TinyQueue<Blocker>([], (a, b) => b.length.compare(a.length));
  const steps: Step[] = [];
  for (const length of lengths.sort((a, b) => a.compare(b))) {
    while (waiting.at(-1)?.from.lte(length)) begun.push(waiting.pop() as Blocker);
    while (!isBelow(length, begun.peek()?.[end] ?? null)) begun.pop();
    const work = begun.peek()?.length ?? new Fraction(0);
    if (!steps.at(-1)?.work.equals(work)) steps.push({ length, work });
  }
  return steps;
}
