import { contentOf } from './content.ts';
import type { ReadOptions } from './file/options.ts';
import { withSource } from './file/source.ts';
import { readBytes } from './file/text-file.ts';
import { jobsFromGrid, periodicInstead } from './sets/jobs-from-grid.ts';
import type { ReadJobSet } from './sets/reading.ts';

export function parseJobs(bytes: Buffer, file: string, options: ReadOptions = {}): Promise<ReadJobSet> {
  return withSource(file, options, async (source) => {
    const content = await contentOf(bytes, source);
    if ('readTasks' in content) throw periodicInstead(source);
    return jobsFromGrid(content);
  });
}

/** Reads jobs (`id,deadline,remaining[,active]`) from a table in any format. */
export async function readJobs(file: string, options: ReadOptions = {}): Promise<ReadJobSet> {
  return parseJobs(await readBytes(file), file, options);
}
