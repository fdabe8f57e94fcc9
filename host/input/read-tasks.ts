import { checkNames } from '../model/task-names.ts';
import { contentOf } from './content.ts';
import type { ReadOptions } from './file/options.ts';
import { withSource } from './file/source.ts';
import { readBytes } from './file/text-file.ts';
import type { ReadTaskSet } from './sets/reading.ts';
import { tasksFromGrid } from './sets/tasks-from-grid.ts';

/** With `takesReadyJobs`, jobs without arrival times arrive at 0; otherwise they are refused. */
export function parseTasks(
  bytes: Buffer,
  file: string,
  options: ReadOptions = {},
  takesReadyJobs = false,
): Promise<ReadTaskSet> {
  return withSource(file, options, async (source) => {
    const content = await contentOf(bytes, source);
    const set = 'readTasks' in content ? content.readTasks() : tasksFromGrid(content, takesReadyJobs);
    checkNames(set.tasks, 'name', file);
    return set;
  });
}

/** Reads periodic tasks, or jobs with arrival times, from a table in any format, SimSo XML or rt-app JSON. */
export async function readTasks(file: string, options: ReadOptions = {}): Promise<ReadTaskSet> {
  return parseTasks(await readBytes(file), file, options);
}
