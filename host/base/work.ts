/** How far a step has come. `done` and `total` are absent where that is unknown. */
export interface Progress {
  step: string;
  done?: number;
  total?: number | undefined;
}

/** Accepted by everything that can take long. */
export interface WorkOptions {
  /** Aborting stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
  onWarning?: ((message: string) => void) | undefined;
}
