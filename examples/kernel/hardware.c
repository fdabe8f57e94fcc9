/* The scheduler is the dispatcher. The two accesses that each job needs are in the port's switch. */
#include "thread.h"

enum edf_result scheduler_open(void) { return edf_open(1); }
void scheduler_start(void) { edf_start(); }
enum edf_result scheduler_create(unsigned id, const struct edf_task *times) {
  return times ? edf_create(id, times) : edf_create_background(id);
}
enum edf_result scheduler_change(unsigned id, const struct edf_task *times) { return edf_change(id, times); }
enum edf_result scheduler_destroy(unsigned id) { return edf_destroy(id); }
enum edf_result scheduler_sleep(unsigned id, uint32_t length) { return edf_sleep(id, length); }
void scheduler_wait(unsigned id, uint32_t timeout) { timeout == KERNEL_FOREVER ? edf_wait_forever(id) : edf_wait(id, timeout); }
void scheduler_notify(unsigned id) { edf_notify(id); }

enum edf_result kernel_release(unsigned id) { return edf_release(id); }
uint32_t kernel_now(void) { return edf_now(); }
uint32_t kernel_used(unsigned id) { return edf_used(id); }
bool kernel_report(struct edf_report *report) { return edf_report(report); }
