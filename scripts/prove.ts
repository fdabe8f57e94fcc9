// `npm run prove [-- WORD]`: runs the proofs whose name has the word, and shows that each can fail.
import { PROOFS } from './verification/proofs.ts';
import { prove, refute } from './verification/prover.ts';

for (const proof of PROOFS.filter(({ name }) => name.includes(process.argv[2] ?? ''))) {
  const failure = await prove(proof);
  console.log(`${proof.name}: ${failure ? `FAILS ${failure}` : 'proven'}`);
  if (failure) process.exitCode = 1;
  for (const fault of failure ? [] : proof.faults) {
    const caught = await refute(proof, fault);
    console.log(`  a fault against "${fault.breaks}": ${caught ? `fails at ${caught}` : 'NOT NOTICED'}`);
    if (!caught) process.exitCode = 1;
  }
}
