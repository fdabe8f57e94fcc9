import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packagePath } from '../../host/base/paths.ts';

const FOLDER = resolve(process.env.EDF_SETS ?? packagePath('..', 'shared', 'sets'));

/** Published task sets, which have their own licences and so stay outside the repository. */
export function outsideSet(...path) {
  if (!existsSync(FOLDER))
    throw new Error(`the outside task sets are not in ${FOLDER}; EDF_SETS names their folder`);
  return join(FOLDER, ...path);
}
