// Needs no solver: it holds the list of proofs to the Verilog, so that a property cannot go unguarded.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../host/base/paths.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { edited } from './proofs/proof.ts';
import { PROOFS } from './proofs.ts';

const harnesses = readdirSync(packagePath('test', 'formal'))
  .filter((name) => name.endsWith('.v'))
  .map((name) => [name, readFileSync(packagePath('test', 'formal', name), 'utf8')]);

/** A statement without a label gives undefined, which nothing can name. */
function labelsIn(text, kind) {
  const statements = text.replace(/\/\/.*/g, '').matchAll(new RegExp(`(?:(\\w+): )?\\b${kind} ?\\(`, 'g'));
  return [...statements].map(([, label]) => label);
}

const filesOf = ({ harness, helpers = [] }) => [harness, ...helpers].map((module) => `${module}.v`);
const faultsOf = (proofs) => proofs.flatMap(({ faults }) => faults.map(({ breaks }) => breaks));
const goalsOf = (proofs) => proofs.flatMap(({ goals = [] }) => goals);

function unguarded(text, proofs) {
  return [
    ...labelsIn(text, 'assert').filter((label) => !faultsOf(proofs).includes(label)),
    ...labelsIn(text, 'cover').filter((label) => !goalsOf(proofs).includes(label)),
  ];
}

test('each assertion in the design has a planted fault, and each cover is a goal', () => {
  expect(unguarded(Object.values(loadSources().files).join('\n'), PROOFS)).toEqual([]);
});

/** docs/verification.md names each of these. */
const ASSUMED = {
  'compact_proof.v': ['induction_hypothesis'],
  'dispatcher_proof.v': ['keeps_up_with_the_clock'],
  'queues_proof.v': ['starts_as_stored', 'tickets_are_recent'],
};

test.each(harnesses.filter(([name]) => !name.endsWith('miter.v')))(
  'so has each in %s, which assumes no more than is documented',
  (name, text) => {
    const users = PROOFS.filter((proof) => filesOf(proof).includes(name));
    expect(users).not.toEqual([]);
    expect(unguarded(text, users)).toEqual([]);
    expect(labelsIn(text, 'assume')).toEqual(ASSUMED[name] ?? []);
  },
);

test('each planted fault still has its place in the Verilog', () => {
  const sources = loadSources();
  for (const fault of PROOFS.flatMap(({ faults }) => faults))
    expect(edited(sources, fault).files[fault.file]).not.toBe(sources.files[fault.file]);
});
