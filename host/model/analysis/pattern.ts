import { type ExactTask, hasJitter, mayBlock } from '../exact-tasks.ts';

/** What a run does, where a task leaves it a choice. */
const CHOICES: [applies: (task: ExactTask) => boolean, inRun: string][] = [
  [hasJitter, 'each job is released as it arrives'],
  [({ sporadic }) => sporadic, 'sporadic tasks arrive at their offset and once a period'],
  [mayBlock, 'no job is blocked'],
];

/** The one pattern that a run shows, in words. Null if the set allows no other. */
export function patternOfRun(tasks: readonly ExactTask[]): string | null {
  return CHOICES.flatMap(([applies, inRun]) => (tasks.some(applies) ? inRun : [])).join('; ') || null;
}
