import { type ExactTask, mayBlock } from '../exact-tasks.ts';

export type Freedom = 'jitter' | 'sporadic' | 'blocking';

/** What a run does, where a set leaves it a choice. */
const CHOICES: Record<Freedom, { applies(task: ExactTask): boolean; inRun: string }> = {
  jitter: { applies: ({ jitter }) => jitter.n !== 0n, inRun: 'each job is released as it arrives' },
  sporadic: {
    applies: ({ sporadic }) => sporadic,
    inRun: 'sporadic tasks arrive at their offset and once a period',
  },
  blocking: { applies: mayBlock, inRun: 'no job is blocked' },
};

export function freedomsOf(tasks: readonly ExactTask[]): Freedom[] {
  return (Object.keys(CHOICES) as Freedom[]).filter((freedom) => tasks.some(CHOICES[freedom].applies));
}

/** The one pattern that a run shows, in words. Null if the set allows no other. */
export function patternOfRun(tasks: readonly ExactTask[]): string | null {
  return (
    freedomsOf(tasks)
      .map((freedom) => CHOICES[freedom].inRun)
      .join('; ') || null
  );
}
