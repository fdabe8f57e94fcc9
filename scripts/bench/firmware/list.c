/* Software in place of `live`: a sorted, doubly linked list. It checks neither ids nor the time window,
 * and keeps no late flags, all of which the hardware does; that favours the software. */
#include "firmware.h"

struct task {
  struct task *next, *previous;
  int32_t deadline, remaining;
};

static struct task tasks[EDF_SLOTS];
static struct task list; /* the ends of the ring; its deadline stops every search */

void software_clear(void) {
  list.next = list.previous = &list;
  list.deadline = INT32_MAX;
}

static inline void link_before(struct task *later, uint32_t id, int32_t deadline, int32_t remaining) {
  struct task *task = &tasks[id];
  *task = (struct task){later, later->previous, deadline, remaining};
  later->previous->next = task;
  later->previous = task;
}

/* The task to run is the first of the list. */
uint32_t software_next(void) { return list.next - tasks; }

uint32_t software_activate(uint32_t id, int32_t deadline, int32_t remaining) {
  struct task *later = list.next;
  while (later->deadline <= deadline) later = later->next;
  link_before(later, id, deadline, remaining);
  return 1;
}

uint32_t software_terminate(uint32_t id) {
  struct task *task = &tasks[id];
  task->previous->next = task->next;
  task->next->previous = task->previous;
  return 1;
}

/* Times count from now. */
uint32_t software_admit(uint32_t id, int32_t deadline, int32_t remaining) {
  int32_t finish = 0;
  struct task *later = list.next;
  for (; later->deadline <= deadline; later = later->next) {
    finish += later->remaining;
    if (finish > later->deadline) return 0;
  }
  finish += remaining;
  if (finish > deadline) return 0;
  for (const struct task *task = later; task != &list; task = task->next) {
    finish += task->remaining;
    if (finish > task->deadline) return 0;
  }
  link_before(later, id, deadline, remaining);
  return 1;
}
