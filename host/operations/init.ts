import { existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { describeSystemError, isSystemError } from '../base/output-file.ts';
import { packagePath } from '../base/paths.ts';

/** Copies the Verilog and the examples out of the package, for editing. Overwrites nothing. */
export async function initWorkspace(folder: string): Promise<{ hdl: string; examples: string }> {
  const copies = { hdl: resolve(folder, 'hdl'), examples: resolve(folder, 'examples') };
  const taken = Object.values(copies).find((path) => existsSync(path));
  if (taken) throw new InputError('is there already', { file: taken, advice: 'Name another folder.' });
  try {
    for (const [name, copy] of Object.entries(copies)) await cp(packagePath(name), copy, { recursive: true });
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new InputError(`cannot be written: ${describeSystemError(error)}`, { file: folder });
  }
  return copies;
}
