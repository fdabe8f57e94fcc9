// SheetJS walks every cell of any range that a file names, so it runs in a thread with limits of time and memory.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { WorkBook } from '@e965/xlsx';
import { WORKBOOK_MEGABYTES, WORKBOOK_SECONDS } from '../file/limits.ts';

// Stubs keep formulas that have no stored value.
const SCRIPT = `
const { parentPort, workerData: { library, data } } = require('node:worker_threads');
const options = { cellNF: true, cellHTML: false, cellText: false, sheetStubs: true };
const { SheetNames, Sheets, Workbook } = require(library).read(Buffer.from(data), options);
parentPort.postMessage({ SheetNames, Sheets, Workbook });`;

export async function parseInThread(data: Uint8Array): Promise<WorkBook> {
  const workerData = { data, library: createRequire(import.meta.url).resolve('@e965/xlsx') };
  const resourceLimits = { maxOldGenerationSizeMb: WORKBOOK_MEGABYTES };
  const worker = new Worker(SCRIPT, { eval: true, execArgv: [], workerData, resourceLimits });
  const seconds = WORKBOOK_SECONDS + Math.floor(data.length / 2 ** 20);
  try {
    return (await once(worker, 'message', { signal: AbortSignal.timeout(1000 * seconds) }))[0];
  } catch (error) {
    if (!/^(ABORT_ERR|ERR_WORKER_OUT_OF_MEMORY)$/.test((error as { code?: string }).code ?? '')) throw error;
    const limits = `${seconds} s or ${WORKBOOK_MEGABYTES} MiB`;
    throw new Error(`it takes more than the limit of ${limits}, as a huge link or range can`);
  } finally {
    await worker.terminate();
  }
}
