import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';

/** Every path to a value, such as `tasks[].name: string`. */
export function keysOf(value, path = '') {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => keysOf(item, `${path}[]`)))];
  if (value === null || typeof value !== 'object')
    return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(inner, path ? `${path}.${key}` : key));
}

export function expectPromisedKeys(command, json) {
  const promised = JSON.parse(readFileSync(packagePath('test', 'fixtures', 'json-keys-v1.json'), 'utf8'))[
    command
  ];
  expect(keysOf(json)).toEqual(expect.arrayContaining(promised));
}

const example = (name) => packagePath('examples', name);

/** `build` and `flash` take too long for the quick tests, so the deep ones check their keys. */
export const QUICK_COMMANDS = {
  schedule: ['schedule', example('jobs.csv')],
  regress: ['regress', '--cases', 5],
  cycles: ['cycles'],
  'cycles live': ['cycles', '--design', 'live'],
  run: ['run', example('tasks.csv'), '--slots', 7, '--time-bits', 24],
  export: ['export', '--out', 'rtl'],
  boards: ['boards'],
  doctor: ['doctor'],
  init: ['init'],
  'flash --dry-run': ['flash', '--board', 'icebreaker', '--dry-run'],
};
