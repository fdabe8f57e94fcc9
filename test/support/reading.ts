import { parseJobs } from '../../host/input/read-jobs.ts';
import { parseTasks } from '../../host/input/read-tasks.ts';

/** Reads text or bytes as a file called `options.file`. The result has the warnings, an error has its advice. */
const reader =
  (parse, usualName) =>
  async (content, { file = usualName, columns = undefined, ...options } = {}) => {
    const warnings = [];
    const onWarning = (text) => warnings.push(text);
    const set = await parse(Buffer.from(content), file, {
      ...options,
      columns: columns?.split(','),
      onWarning,
    });
    return { ...set, warnings };
  };

export const tasksIn = reader(parseTasks, 'set');
export const jobsIn = reader(parseJobs, 'jobs.txt');

/** Each task as [name, wcet, period, deadline, offset], and each one-off job as [name, wcet, release, deadline]. */
export async function rowsIn(content, options = {}) {
  const { tasks } = await tasksIn(content, options);
  return tasks.map(({ name, wcet, period, deadline, offset, releases }) =>
    releases ? [name, wcet, ...releases, deadline] : [name, wcet, period, deadline, offset],
  );
}

/** The message and the advice with which a reading is refused. */
export function refusalOf(reading) {
  return reading.then(
    () => 'it was read',
    (error) =>
      error.name === 'InputError' ? `${error.message}\n${error.advice ?? ''}` : Promise.reject(error),
  );
}
