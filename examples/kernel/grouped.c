/* The scheduler in software, with a timer for each group of tasks that have the same period, deadline and phase.
 *
 * The group's lowest task leads it, and stands for it in both lists. Its job is those of all the siblings, one after the
 * other, and its `thread` and `left` are those of the one whose turn it is. So a release costs the same for any number
 * of tasks, and the end of a job touches no list. A task that is sporadic, blocks or reclaims stays by itself.
 *
 * An overrun, a miss, or a task that comes, changes or goes scatters the group. Its tasks gather again at their next release. */
#include "rules.h"

INLINE struct task *task_of(const struct thread *thread) { return &tasks[thread - kernel_threads]; }

/* Gives each task of a group its own place in the lists, where it would be if there had been no group. */
RARE void scatter(struct task *leader) {
  if (!leader->own->sibling) return;
  struct thread *turn = leader->thread;
  struct task *from = 0, *behind = leader->next;
  if (is_ready(leader))
    for (from = READY; from->next != leader;) from = from->next;
  if (s.running == leader) s.running = task_of(turn);
  uint32_t time = leader->period_end.time, deadline = leader->deadline, left = leader->left, state = LOOSE;
  struct timer *later = leader->period_end.next;
  for (struct thread *thread = leader->own, *sibling; thread; thread = sibling) {
    struct task *task = task_of(thread);
    sibling = thread->sibling;
    thread->sibling = 0;
    task->thread = thread;
    if (from && thread == turn) state |= HAS_JOB;
    task->period_end.state = state;
    task->period_end.time = time;
    task->period_end.next = sibling ? &task_of(sibling)->period_end : later;
    if (state & HAS_JOB) {
      task->deadline = deadline;
      task->left = thread == turn ? left : task->budget;
      task->next = behind;
      from = from->next = task;
    }
  }
}

INLINE bool may_join(const struct task *task) { return !task->blocks && !(task->period_end.state & (SPORADIC | RECLAIMS)); }

INLINE bool is_like(const struct task *leader, const struct task *task) {
  return task->period_end.reach == leader->period_end.reach && task->period == leader->period && may_join(task);
}

/* Of jobs with one release and one deadline, the lower id runs first. So a group must not span a task of another kind
 * that could be released with it. */
INLINE bool is_parted(const struct task *last, const struct task *task) {
  for (const struct task *other = last + 1; other < task; other++)
    if (other->period_end.reach == last->period_end.reach && !is_like(last, other)) return true;
  return false;
}

/* A loose task takes in those whose timers follow its own. It is between two jobs, or else no job has started yet. It
 * stays loose if one cannot join until later. */
RARE void gather(struct timer *timer) {
  struct task *leader = TASK_OF(timer, period_end);
  struct thread *last = leader->own;
  for (struct timer *next; (next = timer->next)->time == timer->time && next->reach == timer->reach;) {
    struct task *task = TASK_OF(next, period_end);
    while (last->sibling) last = last->sibling;
    if (!is_like(leader, task) || is_parted(task_of(last), task)) break;
    if ((timer->state | next->state) & HAS_JOB) {
      if (!is_ready(leader) || leader->next != task) return;
      leader->next = task->next;
    }
    timer->next = next->next;
    last->sibling = task->own;
    task->own->budget = task->budget;
  }
  timer->state &= ~LOOSE;
}

INLINE void before_report(struct task *task) { scatter(task); }

INLINE void before_expiry(struct timer *first) {
  if (first->state == LOOSE) gather(first);
  else if (first->state & HAS_JOB) scatter(TASK_OF(first, period_end));
}

INLINE void before_change(struct task *task) {
  if (may_join(task)) task->period_end.state |= LOOSE;
  for (struct timer *timer = TIMERS->next; timer != TIMERS; timer = timer->next)
    if (timer->reach == task->period_end.reach && may_join(TASK_OF(timer, period_end))) {
      scatter(TASK_OF(timer, period_end));
      timer->state |= LOOSE;
    }
}

INLINE void before_start(void) {
  for (struct timer *timer = TIMERS->next; timer != TIMERS; timer = timer->next)
    if (timer->state & LOOSE) gather(timer);
}

INLINE void before_settling(void) {
  if (s.running != READY) s.running->thread = s.turn;
}

/* Among few timers, a short cut costs more than it saves. */
INLINE struct timer *search_start(UNUSED const struct timer *timer, UNUSED uint32_t time) { return TIMERS; }

INLINE struct thread *dispatch(void) {
  struct task *task = s.running = READY->next;
  if (has_spare_time(task)) return dispatch_spare();
  uint32_t horizon = s.limit = task->deadline;
  struct timer *from = TIMERS, *timer = from->next;
  if (task == READY) {
    s.awaited = from;
    s.budget_end = horizon;
    port_set_alarm(timer->time);
    return hand_over(s.turn = 0);
  }
  for (; before(timer->time, horizon); timer = (from = timer)->next)
    if (!LIKELY(!before(timer->time + timer->reach, horizon))) {
      horizon = timer->time;
      break;
    }
  s.awaited = from;
  s.horizon = horizon;
  port_set_alarm(earlier(s.budget_end = port_now() + task->left, horizon));
  return hand_over(s.turn = task->thread);
}

INLINE bool is_usual(uint32_t now) { return LIKELY(before(now, s.limit)) && LIKELY(before(now, s.budget_end)); }

struct thread *scheduler_pick(void) {
  uint32_t now = port_now();
  if (is_usual(now)) {
    s.running->thread = s.turn;
    if (LIKELY(release_awaited(now))) return dispatch();
  }
  settle();
  return dispatch();
}

/* Gives the turn to the next sibling. False if there is none, so that the group's job has ended. */
INLINE bool pass_turn(struct task *task) {
  struct thread *sibling = s.turn->sibling;
  task->thread = sibling ? sibling : task->own;
  if (sibling) task->left = sibling->budget;
  return sibling;
}

RARE void end_late(void) {
  settle();
  if (HAS_EXTRAS && spare.runs) end_settled(spare.runs);
  else if (s.running != READY && !pass_turn(s.running)) end_settled(s.running);
}

struct thread *scheduler_end_and_pick(void) {
  uint32_t now = port_now();
  if (is_usual(now)) {
    if (LIKELY(!pass_turn(s.running))) end_in_time();
    if (!before(now, TIMERS->next->time)) expire_all(now);
  } else end_late();
  return dispatch();
}

/* It calls nothing and has few values, so that it need save no register. */
struct thread *scheduler_pass_on(void) {
  struct thread *sibling = s.turn->sibling;
  if (!LIKELY(sibling != 0)) return sibling;
  uint32_t time = port_now();
  if (!LIKELY(before(time, s.budget_end))) return 0;
  time += sibling->budget;
  if (!LIKELY(before(time, s.horizon))) return 0;
  s.turn = sibling;
  s.budget_end = time;
  port_set_alarm(time);
  return hand_over(sibling);
}
