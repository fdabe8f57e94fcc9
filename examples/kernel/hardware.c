/* The scheduler is the dispatcher. The two accesses that each job needs are in the port's switch. */
#include "thread.h"

enum edf_result scheduler_open(void) { return edf_open(1); }
void scheduler_start(void) { edf_start(); }
enum edf_result scheduler_create(unsigned id, const struct edf_task *times) { return edf_create(id, times); }
enum edf_result scheduler_destroy(unsigned id) { return edf_destroy(id); }
enum edf_result scheduler_sleep(unsigned id, uint32_t length) { return edf_sleep(id, length); }

enum edf_result kernel_release(unsigned id) { return edf_release(id); }
uint32_t kernel_now(void) { return edf_now(); }
bool kernel_report(struct edf_report *report) { return edf_report(report); }
