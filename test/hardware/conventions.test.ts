// What docs/development.md asks of the Verilog, beyond what Verilator checks.
import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { loadSources } from '../../host/toolchain/sources.ts';

const { files, paths } = loadSources();
const found = (text, pattern) => [...new Set(text.match(pattern))];

test('TOP is always the top bit of a time', () => {
  expect(found(Object.values(files).join('\n'), /\bTOP *= .*?;/g)).toEqual(['TOP = TIME_BITS - 1;']);
});

test.each(['dispatcher', 'release', 'compact', 'common'])('hdl/%s assigns to no bundle', (folder) => {
  const own = Object.keys(files).filter((name) => basename(dirname(paths[name])) === folder);
  expect(own).not.toEqual([]);
  expect(own.flatMap((name) => found(files[name], /^.*\}\s*<?=\s.*$/gm))).toEqual([]);
});

test("the picture of an event has each of the sequencer's steps, and its page names no other state", () => {
  const states = found(files['edf_dispatch_states.vh'], /(?<=^localparam \[5:0\] )\w+/gm);
  const steps = new Set(states.map((state) => state.split('_')[0]));
  const page = readFileSync(packagePath('docs', 'dispatcher-internals.md'), 'utf8');
  const [, picture] = /## The path of one event[\s\S]*?```text\n([\s\S]*?)```/.exec(page);
  expect(new Set(found(picture, /\b[A-Z]{3,}\b/g))).toEqual(steps);
  const named = found(page, /\b[A-Z]+_[A-Z_]+\b/g).filter((name) => steps.has(name.split('_')[0]));
  expect(named.filter((name) => !states.includes(name))).toEqual([]);
});
