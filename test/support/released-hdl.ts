import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { packagePath } from '../../host/base/paths.ts';
import { scratchFolder } from './edf.ts';

/** Archives, so that no search of the sources finds the old Verilog. */
const ARCHIVES = { v1: 'hdl-v1.zip', 1.1: join('1.1', 'hdl.zip'), 1.2: join('1.2', 'hdl.zip') };

/** hdl/ as `edf init` of that release copied it, in a folder that is removed after the test. */
export function releasedHdl(release) {
  const folder = join(scratchFolder(), `hdl-${release}`);
  const entries = unzipSync(readFileSync(packagePath('test', 'fixtures', ARCHIVES[release])));
  for (const [name, bytes] of Object.entries(entries).filter(([name]) => !name.endsWith('/'))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return folder;
}
