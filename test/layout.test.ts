import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packageFiles, packagePath } from '../host/base/paths.ts';

const MOST_SOURCE_FILES = 20;
const SOURCE = /\.([cm]?[jt]s|s?v|vh|c|cc|cpp|h|inc|S)$/;

function crowdedIn(folder) {
  const entries = readdirSync(packagePath(folder), { withFileTypes: true });
  const sources = entries.filter(({ name }) => SOURCE.test(name)).length;
  return [
    ...(sources > MOST_SOURCE_FILES ? [`${folder} has ${sources}`] : []),
    ...entries.filter((entry) => entry.isDirectory()).flatMap(({ name }) => crowdedIn(`${folder}/${name}`)),
  ];
}

test(`no folder of host/ or scripts/ holds more than ${MOST_SOURCE_FILES} source files`, () => {
  expect(['host', 'scripts'].flatMap(crowdedIn)).toEqual([]);
});

test.each([
  ['firmware-protocol', 'scripts|test'],
  ['host', 'scripts|test'],
  ['scripts', 'test'],
])('%s imports nothing from %s', (folder, barred) => {
  const wrongWay = new RegExp(`(from |import\\()'(\\.\\./)+(${barred})/`);
  const files = Object.entries(packageFiles(folder));
  expect(files.filter(([, text]) => wrongWay.test(text)).map(([name]) => name)).toEqual([]);
});
