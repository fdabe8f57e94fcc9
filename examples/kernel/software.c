/* The scheduler in software, with a timer for each task. It suits periods that all differ. */
#include "rules.h"

INLINE void before_start(void) {}
INLINE void before_settling(void) {}
INLINE void before_expiry(UNUSED struct timer *first) {}
INLINE void before_report(UNUSED struct task *task) {}
INLINE void before_change(UNUSED struct task *task) {}

INLINE struct timer *search_start(const struct timer *timer, uint32_t time) {
  struct timer *from = s.recent;
  return from == timer || before(time, from->time) || (time == from->time && !wins_tie(from, timer)) ? TIMERS : from;
}

INLINE struct thread *dispatch(void) {
  struct task *task = s.running = READY->next;
  if (has_spare_time(task)) return dispatch_spare();
  struct timer *from = TIMERS, *timer = from->next;
  uint32_t limit = task->deadline;
  if (task != READY) {
    uint32_t end = port_now() + task->left;
    if (before(timer->time, end)) {
      while (!before(timer->time + timer->reach, limit)) {
        from = timer;
        if (!before((timer = timer->next)->time, end)) break;
      }
      end = port_now() + task->left; /* the search is not the job's to pay for */
    }
    s.budget_end = end;
    limit = earlier(end, limit);
  }
  s.awaited = from;
  s.limit = limit;
  port_set_alarm(earlier(timer->time, limit));
  return hand_over(task->thread);
}

struct thread *scheduler_pick(void) {
  uint32_t now = port_now();
  if (!LIKELY(before(now, s.limit) && release_awaited(now))) settle();
  return dispatch();
}

RARE void end_late(void) {
  settle();
  struct task *task = HAS_EXTRAS && spare.runs ? spare.runs : s.running;
  if (task != READY) end_settled(task);
}

struct thread *scheduler_end_and_pick(void) {
  uint32_t now = port_now();
  if (LIKELY(before(now, s.limit))) {
    end_in_time();
    if (!before(now, TIMERS->next->time)) expire_all(now);
  } else end_late();
  return dispatch();
}
