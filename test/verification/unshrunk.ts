import type { Connection } from '../../host/connection/connection.ts';
import { type RegressRequest, type RegressResult, regress } from '../../host/operations/regress/regress.ts';

/** A regression that ends where it would begin to shrink a mismatch. */
export function regressUnshrunk(connection: Connection, request: RegressRequest): Promise<RegressResult> {
  const stop = new AbortController();
  return regress(connection, request, {
    signal: stop.signal,
    onProgress: ({ step }) => step.startsWith('Shrinking') && stop.abort(),
  });
}
