// What kernel.h promises of stacks, and a program that takes the most of them.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../host/base/paths.ts';
import { program } from './kernel-programs.ts';

export const HEADER = readFileSync(packagePath('examples', 'kernel', 'kernel.h'), 'utf8');
export const defined = (name) => Number(new RegExp(`^#define ${name} (\\d+)$`, 'm').exec(HEADER)[1]);

// The deadlines are too short for the quick test by density, a task blocks, and one has been destroyed, so admission
// goes all its ways. `late` makes each call with a sleep's end, an overrun, misses and releases still to be dealt with.
const JOBS = `JOB(quiet) {}
  struct kernel_semaphore tokens;
  uint32_t room[1];
  struct kernel_queue queue = KERNEL_QUEUE(room);
  JOB(nap) {
    uint32_t message;
    kernel_sleep(10 * T);
    kernel_wait(T);
    kernel_take(&tokens, T);
    kernel_receive(&queue, &message, T);
    for (int twice = 0; twice < 2; twice++) kernel_send(&queue, 1, T);
    kernel_receive(&queue, &message, T);
  }
  JOB(listener) { kernel_wait(KERNEL_FOREVER); kernel_take(&tokens, KERNEL_FOREVER); }
  JOB(holder) { kernel_lock(&a); work(3); kernel_unlock(&a); }
  JOB(waiter) { kernel_lock(&a); kernel_unlock(&a); }
  JOB(late) {
    static unsigned turn;
    struct edf_report report;
    expect(kernel_destroy(7) == EDF_OK);
    expect(CREATE(7, quiet, 99, 100, 100, 0) == EDF_UNSCHEDULABLE);
    expect(CREATE(7, quiet, 1, 20, 100, 0) == EDF_OK);
    expect(kernel_change(3, &(struct edf_task){90 * T, 99 * T, 90 * T}) == EDF_UNSCHEDULABLE);
    expect(kernel_change(3, &(struct edf_task){4 * T, (100 + turn) * T, 6 * T}) == EDF_OK);
    expect(kernel_destroy(4) == EDF_OK);
    BACKGROUND(4, listener);
    kernel_used(4);
    kernel_report(&report);
    kernel_now();
    kernel_release(0);
    uint32_t saved = edf_mask();
    until(kernel_now() / T + 110);
    if (++turn == 1) kernel_release(0);
    if (turn == 2) kernel_notify(4);
    if (turn == 3) kernel_give(&tokens);
    if (turn == 2) kernel_destroy(5);
    if (turn == 3) expect(CREATE(5, quiet, 1, 99, 100, 0) == EDF_OK);
    if (turn == 4) say("done");
    if (turn < 4) edf_unmask(saved);
  }`;
const TASKS = [
  '0, quiet, 1, 50, 50, 0, .sporadic = true',
  '1, nap, 2, 100, 100, 0, .blocks = true, .keeps_phase = true',
  '2, holder, 4, 90, 100, 0',
  '3, waiter, 4, 6, 100, 2',
  '4, quiet, 1, 99, 100, 0',
  '5, quiet, 1, 99, 100, 0',
  '6, late, 60, 80, 200, 10',
  '7, quiet, 1, 20, 100, 0',
];

export const DEEPEST_CALLS = program(JOBS, TASKS);
