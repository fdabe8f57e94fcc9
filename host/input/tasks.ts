import type { TaskSet } from '../model/tasks.ts';
import { TASK_COLUMNS } from './columns.ts';
import { readCsv } from './csv.ts';
import { JsonDocument } from './json.ts';
import { jsonGrid } from './json-grid.ts';
import { parseRtApp } from './rt-app.ts';
import { checkNames, type ReadOptions } from './sheet.ts';
import { parseSimso } from './simso.ts';
import { tasksFromGrid, USUAL_HEADER } from './task-table.ts';
import { formatOf, readTextFile, type TextFile } from './text-file.ts';

function parseByFormat(source: TextFile, options: ReadOptions): TaskSet {
  const format = formatOf(source);
  if (format === 'xml') return parseSimso(source);
  if (format === 'csv')
    return tasksFromGrid(readCsv(source, TASK_COLUMNS, USUAL_HEADER, options.columns), options);
  const document = new JsonDocument(source);
  return document.root.type === 'array'
    ? tasksFromGrid(jsonGrid(document, USUAL_HEADER), options)
    : parseRtApp(document);
}

export function parseTasks(source: TextFile, options: ReadOptions = {}): TaskSet {
  const set = parseByFormat(source, options);
  checkNames(set.tasks, 'name', source.file);
  return set;
}

/** Reads periodic tasks from CSV (`name,wcet,period[,deadline][,offset]`), SimSo XML or rt-app JSON. */
export async function readTasks(file: string, options: ReadOptions = {}): Promise<TaskSet> {
  return parseTasks(await readTextFile(file, options), options);
}
