import { InputError } from '../base/errors.ts';
import type { Job, JobSet } from '../model/tasks.ts';
import { toTime } from '../model/time.ts';
import { JOB_COLUMNS } from './columns.ts';
import { readCsv } from './csv.ts';
import { quoted } from './quantity.ts';
import { checkNames, type Grid, type ReadOptions, type Row, Sheet } from './sheet.ts';
import { formatOf, readTextFile, type TextFile } from './text-file.ts';

const USUAL_HEADER = 'id,deadline,remaining';

type JobSheet = Sheet<typeof JOB_COLUMNS>;

function periodicInstead(file: string): InputError {
  return new InputError('holds periodic tasks, not jobs with absolute deadlines', {
    file,
    advice: `Run it with: edf run ${file}`,
  });
}

function isActive(sheet: JobSheet, row: Row): boolean {
  const text = sheet.text(row, 'active');
  if (/^(|1(\.0*)?|true|t|yes|y|on|x|active)$/i.test(text)) return true;
  if (/^(0(\.0*)?|false|f|no|n|off|inactive)$/i.test(text)) return false;
  throw new InputError(`active ${quoted(text)} is neither true nor false`, {
    ...sheet.at(row),
    advice: 'Write 1 or 0, true or false, yes or no.',
  });
}

async function gridOf(source: TextFile, { columns }: ReadOptions): Promise<Grid> {
  const format = formatOf(source);
  if (format === 'csv') return readCsv(source, JOB_COLUMNS, USUAL_HEADER, columns);
  if (format === 'xml')
    throw /<simulation\b/.test(source.text)
      ? periodicInstead(source.file)
      : new InputError('is XML, but jobs are read from CSV or JSON', source);
  // Loaded only now, to keep the common case quick to start.
  const [{ JsonDocument }, { jsonGrid }] = await Promise.all([import('./json.ts'), import('./json-grid.ts')]);
  const document = new JsonDocument(source);
  const tasks =
    document.root.type === 'object' &&
    document.members(document.root, 'the file').find(([key]) => key === 'tasks');
  if (tasks && tasks[1].type === 'object') throw periodicInstead(source.file);
  return jsonGrid(document, USUAL_HEADER);
}

export async function parseJobs(source: TextFile, options: ReadOptions = {}): Promise<JobSet> {
  const { file } = source;
  const sheet: JobSheet = new Sheet(await gridOf(source, options), JOB_COLUMNS, options);
  const { rows, headerLine } = sheet.grid;
  if (sheet.has('period') || sheet.has('rate')) {
    // A snapshot of periodic tasks may list their periods beside what remains.
    const isSnapshot = sheet.has('deadline') && sheet.grid.headers.some(({ key }) => key.startsWith('rem'));
    if (!isSnapshot) throw periodicInstead(file);
  }
  sheet.require('deadline', USUAL_HEADER);
  sheet.require('remaining', USUAL_HEADER);
  if (!sheet.has('id')) source.warn('has no id column, so the jobs are numbered from 1', headerLine);
  const waiting = rows.find((row) => /[1-9]/.test(sheet.text(row, 'offset')));
  if (waiting) source.warn('release times are ignored: every active job counts as ready now', waiting.line);

  sheet.warnOfTotal('id');

  const times = sheet.times(['deadline', 'remaining']);
  const jobs = rows.map((row, index): Job => {
    const { deadline, remaining } = times.rows[index] ?? {};
    if (!deadline || !remaining)
      throw new InputError(`${deadline ? 'remaining' : 'deadline'} is missing`, sheet.at(row));
    const id = sheet.has('id') ? sheet.text(row, 'id') : String(index + 1);
    return {
      id,
      deadline: toTime(deadline),
      remaining: toTime(remaining),
      active: isActive(sheet, row),
      line: row.line,
    };
  });
  checkNames(
    jobs.map(({ id, line }) => ({ name: id, line })),
    'id',
    file,
  );
  return { jobs, unit: times.unit, file };
}

/** Reads jobs from CSV (`id,deadline,remaining[,active]`) or from a JSON array of such objects. */
export async function readJobs(file: string, options: ReadOptions = {}): Promise<JobSet> {
  return parseJobs(await readTextFile(file, options), options);
}
