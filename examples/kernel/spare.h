/* Part of rules.h: the line for spare time, and the time that each task has used. */

static struct {
  struct task *first;
  struct task *runs;   /* in spare time; s.running is then the idle task */
  struct task *holder; /* the last that was given a turn */
  uint32_t left;       /* of that turn, at `since` */
  uint32_t since;
} spare;

static struct {
  struct thread *thread;
  uint32_t since;
} usage;

/* Where the line points to the task, or else its end. */
RARE struct task **place_in_line(const struct task *task) {
  struct task **place = &spare.first;
  while (*place && *place != task) place = &(*place)->own->next_in_line;
  return place;
}

RARE void leave_line(struct task *task) {
  if (task->period_end.state & IN_LINE) *place_in_line(task) = task->own->next_in_line;
  task->period_end.state &= ~IN_LINE;
}

RARE void send_back(struct task *task) {
  leave_line(task);
  task->own->next_in_line = 0;
  *place_in_line(task) = task;
  task->period_end.state |= IN_LINE;
}

/* After its state has changed. It keeps its place through new periods. */
INLINE void review_place(struct task *task) {
  uint32_t state = task->period_end.state;
  if (!HAS_EXTRAS || !(state & RECLAIMS)) return;
  if ((state & (HAS_JOB | ASLEEP)) != HAS_JOB) leave_line(task);
  else if ((state & (SPENT | IN_LINE)) == SPENT) send_back(task);
}

INLINE void charge_turn(uint32_t now) {
  if (!HAS_EXTRAS || !spare.runs) return;
  uint32_t had = now - spare.since;
  spare.since = now;
  if (had >= spare.left && spare.runs->period_end.state & IN_LINE) send_back(spare.runs);
  spare.left = had < spare.left ? spare.left - had : EDF_TURN_CYCLES;
}

/* Each switch ends with this. */
INLINE struct thread *hand_over(struct thread *thread) {
  if (!HAS_EXTRAS) return thread;
  uint32_t now = port_now();
  if (usage.thread) usage.thread->used += now - usage.since;
  usage.thread = thread;
  usage.since = now;
  return thread;
}

/* A switch begins with this, once it knows the first ready task. True if there is none, and one wants the spare time. */
INLINE bool has_spare_time(const struct task *task) {
  if (!HAS_EXTRAS) return false;
  spare.runs = task == READY ? spare.first : 0;
  return spare.runs;
}

/* The limit has passed, so whatever stops this job takes the slow way. */
RARE struct thread *dispatch_spare(void) {
  if (spare.holder != spare.runs) spare.left = EDF_TURN_CYCLES;
  spare.holder = spare.runs;
  s.limit = spare.since = port_now();
  port_set_alarm(earlier(TIMERS->next->time, spare.since + spare.left));
  return hand_over(s.turn = spare.runs->own);
}
