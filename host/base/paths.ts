import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Sources and bundles sit at different depths, so the root is searched for.
function findRoot(folder: string): string {
  const found = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return found ? folder : findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

/** A path inside the installed package or checkout. Nothing may be written there. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

/** The text of each file below one of the package's folders, by its path from there. */
export function packageFiles(...parts: string[]): Record<string, string> {
  const folder = packagePath(...parts);
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
}
