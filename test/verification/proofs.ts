import { BUS_PROOFS } from './proofs/buses.ts';
import { COMPACT_PROOFS } from './proofs/compact.ts';
import { DISPATCHER_PROOFS } from './proofs/dispatcher.ts';
import { ICE40_PROOF } from './proofs/ice40.ts';
import { LIVE_PROOF } from './proofs/live.ts';
import { PORT_PROOFS } from './proofs/ports.ts';
import type { Proof } from './proofs/proof.ts';
import { RELEASE_PROOFS } from './proofs/release.ts';
import { TABLE_PROOFS } from './proofs/tables.ts';

export const PROOFS: Proof[] = [
  ...TABLE_PROOFS,
  LIVE_PROOF,
  ...COMPACT_PROOFS,
  ...PORT_PROOFS,
  ...BUS_PROOFS,
  ...RELEASE_PROOFS,
  ...DISPATCHER_PROOFS,
  ICE40_PROOF,
];
