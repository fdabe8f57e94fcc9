// `npm run prove [-- [--all] WORD]`: runs the proofs whose name has the word, and shows that each property
// can fail. The slow ones need `--all`.
import { parseArgs } from 'node:util';
import { PROOFS } from './proofs.ts';
import { missedGoals, prove, refute } from './prover.ts';

/** Prints what the check found wrong, or else `passed`, with the time that it took. */
async function report(
  subject: string,
  passed: string,
  check: () => Promise<string | undefined>,
): Promise<boolean> {
  const started = performance.now();
  const wrong = await check();
  console.log(`${subject}: ${wrong ?? passed} (${((performance.now() - started) / 1000).toFixed(1)} s)`);
  if (wrong !== undefined) process.exitCode = 1;
  return wrong === undefined;
}

const { values, positionals } = parseArgs({ options: { all: { type: 'boolean' } }, allowPositionals: true });
const word = positionals.join(' ');
const offered = PROOFS.filter(({ slow }) => values.all || !slow);
const chosen = offered.filter(({ name }) => name.includes(word));
if (chosen.length === 0) {
  console.error(`No proof has "${word}" in its name:\n${offered.map(({ name }) => `  ${name}`).join('\n')}`);
  process.exitCode = 2;
}

for (const proof of chosen) {
  const proven = await report(proof.name, 'proven', async () => {
    const failed = await prove(proof);
    return failed && `FAILS at ${failed}`;
  });
  if (!proven) continue;
  if (proof.goals)
    await report(`  cover goals`, `${proof.goals.length} reached`, async () => {
      const missed = await missedGoals(proof);
      return missed.length > 0 ? `NOT REACHED: ${missed.join(', ')}` : undefined;
    });
  for (const fault of proof.faults)
    await report(`  ${fault.breaks}`, `refutes a fault in ${fault.file}`, async () =>
      (await refute(proof, fault)) === fault.breaks ? undefined : `DOES NOT NOTICE a fault in ${fault.file}`,
    );
}
