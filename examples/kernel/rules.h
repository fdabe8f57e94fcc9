/* The dispatcher's rules (docs/dispatcher.md) in software, with the same admission test, for comparison. This is all
 * that software.c and grouped.c share. Each includes it, so that the compiler sees the usual ways whole.
 *
 * It is tickless, and as with the dispatcher, a release interrupts a job only if it should preempt it. Other releases
 * wait until the job ends, and are then made as of their own times. Timers and ready tasks are in sorted lists. */
#include "thread.h"

#define INLINE static inline __attribute__((always_inline))
#define RARE static __attribute__((noinline))
#define UNUSED __attribute__((unused))
#define LIKELY(condition) __builtin_expect(condition, 1)

/* With this, `reclaims` and background tasks are refused and kernel_used gives 0, so that they cost no job a cycle. */
#ifdef KERNEL_BUDGETS_ONLY
#define HAS_EXTRAS false
#else
#define HAS_EXTRAS true
#endif

#define FAR (1u << 30) /* beyond any period */
#define REPORTS 256u

_Static_assert(EDF_TIME_BITS == 32, "times wrap as uint32_t does");

/* A periodic task between two jobs has none of these. */
enum state {
  HAS_JOB = 1,
  SPENT = 2, /* it gets no more time in this period */
  ASLEEP = 4,
  SPORADIC = 8,
  HELD = 16, /* a release waits for the end of the period */
  FREE = 32, /* the period is over, and no other has begun */
  /* These two mark a task's other timers. */
  ENDS_SLEEP = 64,
  ENDS_WAIT = 128,
  LOOSE = 256, /* in grouped.c: others may be able to join it */
  RECLAIMS = 512,
  IN_LINE = 1024 /* for spare time */
};

/* In the order of time, then reach, then address. */
struct timer {
  struct timer *next;
  uint32_t time;
  uint32_t reach; /* the relative deadline of the job that it may release; 0 if it must not wait */
  uint32_t state;
};

struct task {
  struct timer period_end; /* with the task's relative deadline and state */
  struct task *next;
  uint32_t deadline, left, budget, period;
  struct thread *thread; /* whose job is to run */
  struct thread *own;    /* the same, unless the task leads a group */
  bool blocks, keeps_phase;
  struct timer sleep_end;
  struct timer wait_end; /* at the deadline of a job that is not ready */
};

static struct {
  /* Both lists are rings through this. Its times are kept far ahead, and it runs when no task does. */
  struct task idle;
  struct task *running;
  uint32_t budget_end;
  uint32_t limit;        /* before this and budget_end, the running job is the first ready one, and on time */
  struct timer *awaited; /* the alarm is for the timer after this one, unless the limit comes first */
  struct timer *recent;  /* the last to be inserted, which is often a short cut */
  /* Only grouped.c needs these. They are here because one address then reaches all. */
  uint32_t horizon;    /* the alarm, but for the budget */
  struct thread *turn; /* the running group's `thread`, which is brought up to date only when that stops */
} s;

#define TIMERS (&s.idle.period_end)
#define READY (&s.idle)

static struct task tasks[EDF_SLOTS];

/* Only scheduler_create and scheduler_change touch the set, so that a destroy may interrupt them. */
static struct edf_set admitted;
static volatile bool exists[EDF_SLOTS];
static volatile uint32_t last_destruction;

static struct {
  struct { uint16_t notice, task; } queue[REPORTS];
  unsigned put, taken;
  bool lost;
} reports;

#define TASK_OF(timer, member) ((struct task *)((char *)(timer) - offsetof(struct task, member)))

INLINE bool before(uint32_t a, uint32_t b) { return (int32_t)(a - b) < 0; }
INLINE uint32_t earlier(uint32_t a, uint32_t b) { return before(a, b) ? a : b; }
INLINE bool is_ready(const struct task *task) { return (task->period_end.state & (HAS_JOB | SPENT | ASLEEP)) == HAS_JOB; }

INLINE bool is_background(const struct task *task) { return !task->period; }
#include "spare.h"

/* Each of the two schedulers gives these, and the switch's functions of thread.h. */

/* Runs the first ready job, and sets the alarm for the first thing that can stop it. */
INLINE struct thread *dispatch(void);
/* An entry that comes before the place of this timer at this time. */
INLINE struct timer *search_start(const struct timer *timer, uint32_t time);

/* The rules are for single tasks. These let grouped.c take a group apart before they touch it, and form it again. */
INLINE void before_start(void);
INLINE void before_settling(void);
INLINE void before_expiry(struct timer *first); /* unless that is the usual release */
INLINE void before_report(struct task *task);   /* of an overrun or a miss; it may change s.running */
INLINE void before_change(struct task *task);   /* it is about to enter the lists, or to leave them for good */

/* The lists. A search starts from an entry that is known to come before its goal. */

INLINE bool wins_tie(const struct timer *a, const struct timer *b) {
  return a->reach < b->reach || (a->reach == b->reach && a < b);
}

INLINE void insert_timer(struct timer *from, struct timer *timer, uint32_t time) {
  struct timer *next;
  for (;;) { /* two steps a turn, which saves moving one to the other */
    if (!before((next = from->next)->time, time)) break;
    if (before((from = next->next)->time, time)) continue;
    from = next;
    next = next->next;
    break;
  }
  for (; !LIKELY(next->time != time) && wins_tie(next, timer); next = next->next) from = next;
  timer->time = time;
  timer->next = next;
  from->next = s.recent = timer;
}

INLINE void insert_ready(struct task *from, struct task *task, uint32_t deadline) {
  struct task *next;
  while (!before(deadline, (next = from->next)->deadline)) from = next;
  task->deadline = deadline;
  task->next = next;
  from->next = task;
}

RARE void arm(struct timer *timer, uint32_t time) { insert_timer(TIMERS, timer, time); }

RARE void disarm(struct timer *timer) {
  struct timer *from = s.recent = TIMERS;
  while (from->next != TIMERS && from->next != timer) from = from->next;
  if (from->next == timer) from->next = timer->next;
}

RARE void remove_ready(struct task *task) {
  struct task *from = READY;
  while (from->next != READY && from->next != task) from = from->next;
  if (from->next == task) from->next = task->next;
}

/* The rules, for all but the usual release and the usual end of a job. */

RARE void report(unsigned notice, const struct task *task) {
  if (reports.put - reports.taken == REPORTS) {
    reports.lost = true;
    return;
  }
  reports.queue[reports.put % REPORTS].notice = (uint16_t)notice;
  reports.queue[reports.put++ % REPORTS].task = (uint16_t)(task - tasks);
}

RARE void begin_period(struct task *task, uint32_t time) {
  uint32_t state = task->period_end.state;
  task->period_end.state = HAS_JOB | (state & ~(SPENT | FREE | (state & HAS_JOB ? 0 : HELD)));
  task->left = task->budget;
  if (state & ASLEEP) arm(&task->wait_end, task->deadline = time + task->period_end.reach);
  else insert_ready(READY, task, time + task->period_end.reach);
  arm(&task->period_end, time + task->period);
}

RARE void miss(struct task *task) {
  remove_ready(task);
  task->period_end.state |= SPENT;
  review_place(task);
  report(EDF_NOTICE_MISS, task);
}

RARE void set_aside(struct task *task, enum state why) {
  if (is_ready(task)) {
    remove_ready(task);
    arm(&task->wait_end, task->deadline);
  }
  task->period_end.state |= why;
  review_place(task);
}

RARE void wake(struct task *task, uint32_t time) {
  task->period_end.state &= ~ASLEEP;
  if (task->period_end.state & FREE) return begin_period(task, time);
  if (!is_ready(task)) return review_place(task);
  disarm(&task->wait_end);
  uint64_t allowed = (uint64_t)(task->deadline - time) * task->budget;
  bool fits_share = (uint64_t)task->left * task->period_end.reach <= allowed;
  if (!fits_share && !task->keeps_phase) {
    disarm(&task->period_end);
    return begin_period(task, time);
  }
  insert_ready(READY, task, task->deadline);
  if (fits_share) return;
  task->left = (uint32_t)(allowed / task->period_end.reach);
  if (task->left > 0) return;
  report(EDF_NOTICE_OVERRUN, task);
  set_aside(task, SPENT);
}

RARE void expire(struct timer *timer) {
  before_expiry(timer);
  TIMERS->next = timer->next;
  s.recent = TIMERS;
  if (timer->state == ENDS_SLEEP) return wake(TASK_OF(timer, sleep_end), timer->time);
  if (timer->state == ENDS_WAIT) return miss(TASK_OF(timer, wait_end));
  struct task *task = TASK_OF(timer, period_end);
  if (is_ready(task)) miss(task);
  if ((timer->state & ASLEEP && !task->keeps_phase) || (timer->state & (SPORADIC | HAS_JOB | HELD)) == SPORADIC) timer->state |= FREE;
  else begin_period(task, timer->time);
}

RARE void charge(uint32_t now) {
  struct task *task = s.running;
  if (!is_ready(task)) return;
  task->left = s.budget_end - now;
  if (before(now, s.budget_end) || before(task->deadline, s.budget_end)) return;
  before_report(task);
  report(EDF_NOTICE_OVERRUN, s.running);
  set_aside(s.running, SPENT);
}

/* The usual ways. */

INLINE void keep_ahead(uint32_t now) { TIMERS->time = READY->deadline = now + FAR; }

/* Of a periodic task between two jobs, whose timer has been taken out. */
INLINE void release(struct task *task, struct task *ready_from) {
  struct timer *timer = &task->period_end;
  timer->state = HAS_JOB;
  task->left = task->budget;
  insert_ready(ready_from, task, timer->time + timer->reach);
  uint32_t time = timer->time + task->period;
  insert_timer(search_start(timer, time), timer, time);
}

RARE void expire_all(uint32_t now) {
  struct task *previous = READY;
  keep_ahead(now);
  for (struct timer *timer; !before(now, (timer = TIMERS->next)->time);) {
    if (LIKELY(timer->state == 0)) {
      TIMERS->next = timer->next;
      /* Jobs of one instant come by deadline, so a search can go on from the one before. */
      if (before(timer->time + timer->reach, previous->deadline)) previous = READY;
      release(TASK_OF(timer, period_end), previous);
      previous = TASK_OF(timer, period_end);
    } else {
      expire(timer);
      previous = READY;
    }
  }
}

/* The usual way to a switch, before the limit: the timer that the alarm was set for releases a job. */
INLINE bool release_awaited(uint32_t now) {
  struct timer *timer = s.awaited->next;
  if (!LIKELY(timer->state == 0) || !LIKELY(!before(now, timer->time))) return false;
  s.running->left = s.budget_end - now;
  keep_ahead(now);
  s.awaited->next = timer->next;
  release(TASK_OF(timer, period_end), READY);
  return true;
}

/* Brings everything up to date, so that it may be changed. */
RARE uint32_t settle(void) {
  uint32_t now = s.limit = port_now();
  before_settling();
  charge(now);
  charge_turn(now);
  expire_all(now);
  while (!before(now, READY->next->deadline)) {
    before_report(READY->next);
    miss(READY->next);
  }
  s.budget_end = now + s.running->left; /* it goes on until the interrupt is taken, and pays for that */
  return now;
}

/* The running job ends: before the limit, or else after `settle`. */
INLINE void end_in_time(void) {
  READY->next = s.running->next;
  s.running->period_end.state -= HAS_JOB;
  if (HAS_EXTRAS && s.running->period_end.state & IN_LINE) review_place(s.running);
}

INLINE void end_settled(struct task *task) {
  if (HAS_EXTRAS && is_background(task)) return send_back(task);
  remove_ready(task);
  disarm(&task->wait_end);
  task->period_end.state &= ~(HAS_JOB | SPENT);
  review_place(task);
}

/* What kernel.c and the threads call. */

enum edf_result scheduler_open(void) {
  TIMERS->next = s.recent = TIMERS;
  TIMERS->reach = -FAR; /* which ends any search for a job that preempts */
  READY->next = s.running = READY;
  keep_ahead(0);
  return EDF_OK;
}

void scheduler_start(void) {
  port_enable_events(EDF_EVENT_INPUTS);
  settle();
  before_start();
  dispatch();
  port_start_timer();
}

RARE void dismiss_destroyed(void) {
  for (unsigned at = 0; at < admitted.count; at++) {
    unsigned other = admitted.shares[at].id;
    if (other < EDF_SLOTS && !exists[other]) edf_dismiss(&admitted, other, last_destruction);
  }
}

enum edf_result scheduler_create(unsigned id, const struct edf_task *times) {
  static const struct edf_task background = {.blocks = true, .reclaims = true};
  const struct edf_task *kind = times ? times : &background;
  if (!s.running || (!HAS_EXTRAS && kind->reclaims)) return EDF_ABSENT;
  dismiss_destroyed();
  enum edf_result result = times ? edf_admit(&admitted, id, times, port_now()) : EDF_OK;
  if (result != EDF_OK) return result;
  struct task *task = &tasks[id];
  *task = (struct task){
      .period_end = {.reach = kind->deadline, .state = (kind->sporadic ? SPORADIC : 0) | (kind->reclaims ? RECLAIMS : 0)},
      .budget = kind->budget,
      .period = kind->period,
      .thread = &kernel_threads[id],
      .own = &kernel_threads[id],
      .blocks = kind->blocks,
      .keeps_phase = kind->keeps_phase,
      .sleep_end.state = ENDS_SLEEP,
      .wait_end.state = ENDS_WAIT,
  };
  uint32_t saved = edf_mask();
  uint32_t now = settle();
  exists[id] = true;
  if (times) {
    before_change(task);
    arm(&task->period_end, now + times->offset);
  } else set_aside(task, HAS_JOB | SPENT);
  port_pick_again();
  edf_unmask(saved);
  return EDF_OK;
}

INLINE bool is_of_its_kind(const struct task *task, const struct edf_task *times) {
  uint32_t state = task->period_end.state;
  return (!times->sporadic || state & SPORADIC) && (!times->reclaims || state & RECLAIMS) && times->blocks <= task->blocks &&
         times->keeps_phase <= task->keeps_phase;
}

/* Its timer keeps its time, but its place depends on the relative deadline too. */
RARE void retime(struct task *task, const struct edf_task *times) {
  settle();
  before_change(task);
  disarm(&task->period_end);
  task->budget = times->budget;
  task->period = times->period;
  task->period_end.reach = times->deadline;
  before_change(task);
  if (!(task->period_end.state & FREE)) arm(&task->period_end, task->period_end.time);
  port_pick_again();
}

enum edf_result scheduler_change(unsigned id, const struct edf_task *times) {
  if (id >= EDF_SLOTS || !exists[id] || !is_of_its_kind(&tasks[id], times)) return EDF_BAD_TASK;
  dismiss_destroyed();
  enum edf_result result = edf_amend(&admitted, id, times, port_now());
  if (result != EDF_OK) return result;
  uint32_t saved = edf_mask();
  if (exists[id]) retime(&tasks[id], times);
  else result = EDF_BAD_TASK;
  edf_unmask(saved);
  edf_amended(&admitted, id, port_now());
  return result;
}

enum edf_result scheduler_destroy(unsigned id) {
  if (!exists[id]) return EDF_BAD_TASK;
  struct task *task = &tasks[id];
  last_destruction = settle();
  exists[id] = false;
  before_change(task);
  if (s.running == task) s.running = READY;
  if (HAS_EXTRAS && spare.runs == task) spare.runs = 0;
  remove_ready(task);
  disarm(&task->period_end);
  disarm(&task->sleep_end);
  disarm(&task->wait_end);
  if (HAS_EXTRAS) leave_line(task);
  task->period_end.state = task->period_end.reach = 0;
  return EDF_OK;
}

enum edf_result scheduler_sleep(unsigned id, uint32_t length) {
  if (!tasks[id].blocks) return EDF_BAD_TASK;
  if (length > EDF_LONGEST_OPERAND) return EDF_BAD_TIME;
  arm(&tasks[id].sleep_end, settle() + length);
  set_aside(&tasks[id], ASLEEP);
  return EDF_OK;
}

void scheduler_wait(unsigned id, uint32_t timeout) {
  uint32_t now = settle();
  if (timeout != KERNEL_FOREVER) arm(&tasks[id].sleep_end, now + timeout);
  set_aside(&tasks[id], ASLEEP);
}

void scheduler_notify(unsigned id) {
  uint32_t now = settle();
  port_pick_again();
  if (!(tasks[id].period_end.state & ASLEEP)) return;
  disarm(&tasks[id].sleep_end);
  wake(&tasks[id], now);
}

enum edf_result kernel_release(unsigned id) {
  if (id >= EDF_SLOTS || !(tasks[id].period_end.state & SPORADIC)) return EDF_BAD_TASK;
  struct task *task = &tasks[id];
  uint32_t saved = edf_mask(), now = settle(), state = task->period_end.state;
  if ((state & (FREE | HAS_JOB)) == FREE) begin_period(task, now);
  else if (state & HELD) report(EDF_NOTICE_DROPPED_RELEASE, task);
  else task->period_end.state |= HELD;
  port_pick_again();
  edf_unmask(saved);
  return EDF_OK;
}

void kernel_event(void) {
  unsigned id = port_event_input();
  if (id < EDF_SLOTS && kernel_release(id) != EDF_OK) report(EDF_NOTICE_REFUSED, &tasks[id]);
}

uint32_t kernel_now(void) { return port_now(); }

uint32_t kernel_used(unsigned id) {
  if (!HAS_EXTRAS || id >= EDF_SLOTS || !exists[id]) return 0;
  uint32_t saved = edf_mask(), used = kernel_threads[id].used + (usage.thread == &kernel_threads[id] ? port_now() - usage.since : 0);
  edf_unmask(saved);
  return used;
}

bool kernel_report(struct edf_report *report) {
  uint32_t saved = edf_mask();
  *report = (struct edf_report){EDF_NOTICE_NONE, 0, reports.lost};
  reports.lost = false;
  if (reports.taken != reports.put) {
    report->notice = reports.queue[reports.taken % REPORTS].notice;
    report->task = reports.queue[reports.taken++ % REPORTS].task;
  }
  edf_unmask(saved);
  return report->notice != EDF_NOTICE_NONE || report->lost;
}
