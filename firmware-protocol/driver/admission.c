/* The admission test. docs/isolation.md says what it counts, and why that is enough. */

#define NOBODY EDF_SLOTS
#define CLOCK_MASK (UINT32_MAX >> (32 - EDF_TIME_BITS))
#define ONE ((uint64_t)1 << 32) /* of a fraction in fixed point */
#define EACH_SHARE(share, set) \
  for (const struct edf_share *share = (set)->shares; share < (set)->shares + (set)->count; share++)

/* Inlined, these would add their frames up on the stack of the thread that calls. */
#ifdef __GNUC__
#define APART static __attribute__((noinline))
#else
#define APART static
#endif

/* A program that creates all its tasks before it starts may have them judged once, with the last. */
#ifndef EDF_JUDGED_FROM
#define EDF_JUDGED_FROM 1
#endif
#define IS_JUDGED(set) (EDF_JUDGED_FROM <= 1 || (set)->count >= EDF_JUDGED_FROM)

/* What the dispatcher's own work can take from the processor, in cycles. */
struct costs {
  uint32_t unit;
  uint32_t deadline_bits;       /* those of any relative deadline since edf_open */
  uint32_t once;                /* in any interval */
  uint32_t exit, blocking_exit; /* from the end of a job or its budget until the next runs */
  uint32_t release, miss;       /* a timer that has to be dealt with before the job that should run is known */
  uint32_t backlog, span;       /* the longest that timers can stay due; the same in units */
};

static const struct costs no_costs = {.unit = 1};

/* A processor without a divider is slow at 64 bits. */
APART uint64_t divide(uint64_t a, uint32_t b) { return a < b ? 0 : a < ONE ? (uint32_t)a / b : a / b; }
static uint64_t divide_up(uint64_t a, uint32_t b) { return a ? divide(a - 1, b) + 1 : 0; }

#include "demand.c"

static uint32_t exit_of(const struct edf_share *share, const struct costs *costs) {
  return share->blocks ? costs->blocking_exit : costs->exit;
}

/* Only a task that blocks can be ready at its deadline, which takes as long as a release. */
static uint32_t miss_of(const struct edf_share *share, const struct costs *costs) {
  return share->blocks ? costs->release : costs->miss;
}

/* The most work that can be both released and due in an interval, and the time that is lost beside it. */
APART uint64_t demand(const struct edf_set *set, const struct costs *costs, uint64_t length) {
  unsigned lane = UINT8_MAX; /* the last that holds a job which is due */
  EACH_SHARE(share, set) if (length + share->early >= deadline_of(share) && share->urgency < lane) lane = share->urgency;
  if (lane == UINT8_MAX) return 0;

  uint64_t units = 0, cycles = costs->once;
  EACH_SHARE(share, set) {
    uint64_t reach = length + share->early, work = work_due(share, reach);
    uint32_t period = period_of(share), deadline = deadline_of(share);
    uint64_t jobs = reach < deadline ? 0 : divide(reach - deadline, period) + 1;
    uint64_t exits = !share->blocks ? jobs : has_former(share) ? divide_up(reach, period) : divide_up(work, share->budget);
    units += work;
    cycles += exits * exit_of(share, costs);
    if (share->urgency < lane) continue;
    /* A job that is due costs its release or its work, but not both: while one runs, the next is released. */
    uint64_t releases = divide_up(length < costs->span ? length : costs->span, period);
    cycles += releases * miss_of(share, costs) + (releases > jobs ? releases - jobs : 0) * costs->release;
  }
  return units + divide_up(cycles, costs->unit);
}

/* The longest that the processor can stay busy, or `limit` if that is less or the passes run out. */
APART uint64_t busy_period(const struct edf_set *set, const struct costs *costs, uint64_t limit, unsigned *passes) {
  for (uint64_t length = 1; length < limit && *passes > 0; --*passes) {
    uint64_t released = 0, cycles = costs->backlog;
    EACH_SHARE(share, set) {
      uint64_t reach = length + share->early;
      released += work_released(share, reach);
      cycles += (divide_up(reach, period_of(share)) + share->blocks) * exit_of(share, costs);
    }
    released += divide_up(cycles, costs->unit);
    if (released <= length) return length;
    length = released;
  }
  return limit;
}

/* More than ONE if the work does not fit. */
static uint64_t density_of(uint32_t work, uint32_t window) { return work > window ? ONE + 1 : divide_up(work * ONE, window); }

/* Enough for most sets, and quick: every job could be spread evenly up to its deadline. */
APART bool is_sparse(const struct edf_set *set, const struct costs *costs) {
  uint64_t density = 0, cycles = costs->backlog;
  uint32_t shortest = UINT32_MAX;
  EACH_SHARE(share, set) {
    uint32_t exit = (uint32_t)divide_up(exit_of(share, costs), costs->unit);
    uint64_t own = density_of(share->budget + exit, share->deadline - share->early);
    uint64_t former = has_former(share) ? density_of(share->former.budget + exit, share->former.deadline - share->early) : 0;
    density += own > former ? own : former;
    if (density > ONE) return false;
    if (share->blocks) cycles += costs->blocking_exit;
    shortest = least(shortest, deadline_of(share) - share->early);
  }
  return density + divide_up(divide_up(cycles, costs->unit) * ONE, shortest) <= ONE;
}

/* The demand in an interval is at most load * length + excess. From this length on, that fits. 0 if the load does not. */
APART uint64_t horizon(const struct edf_set *set, const struct costs *costs) {
  uint64_t load = 0, excess = costs->span;
  EACH_SHARE(share, set) {
    uint32_t period = period_of(share), exit = (uint32_t)divide_up(exit_of(share, costs), costs->unit);
    load += at_its_rate(share, ONE) + divide_up(divide_up(exit_of(share, costs) * ONE, period), costs->unit);
    if (has_former(share)) excess += (uint64_t)largest_budget(share) + exit + share->early;
    else excess += divide_up((uint64_t)(period - share->deadline + share->early) * (share->budget + exit), period);
    if (share->blocks) excess += exit;
  }
  if (load > ONE) return 0;
  load += set->count; /* each term was rounded down */
  if (load >= ONE || excess >= ONE) return UINT64_MAX;
  return excess * ONE / (ONE - load) + 1;
}

/* The processor-demand test, by Zhang and Burns's quick convergence (QPA). */
static enum edf_result judge(const struct edf_set *set, const struct costs *costs) {
  if (is_sparse(set, costs)) return EDF_OK;
  uint64_t length = horizon(set, costs);
  if (length == 0) return EDF_UNSCHEDULABLE;
  unsigned passes = EDF_ADMISSION_PASSES;
  length = busy_period(set, costs, length, &passes);
  for (; passes > 0; passes--) {
    uint64_t needed = demand(set, costs, length);
    if (needed > length) return EDF_UNSCHEDULABLE;
    if (needed == 0) return EDF_OK;
    length = needed - 1;
  }
  return EDF_UNDECIDED;
}

static bool is_changing(const struct edf_share *share) { return has_former(share) || share->latest_budget != share->budget; }

/* For how long the share has counted for more than its task can now take. 0 if it does not. */
static uint32_t outlived(const struct edf_set *set, const struct edf_share *share, uint32_t now) {
  if (share->id == NOBODY) return (now - set->last_dismissal) & CLOCK_MASK;
  uint32_t passed = (now - share->changed_at) & CLOCK_MASK;
  return is_changing(share) && passed > share->hold ? passed - share->hold : 0;
}

/* Work that a task put off before it was destroyed or changed can outlast its period. It is gone once the processor
 * must have been idle. */
APART void forget_the_past(struct edf_set *set, const struct costs *costs, uint32_t now) {
  unsigned alive = 0, passes = EDF_ADMISSION_PASSES;
  uint32_t longest = 0;
  EACH_SHARE(share, set) {
    alive += share->id != NOBODY;
    longest = most(longest, outlived(set, share, now));
  }
  if (alive == 0) set->count = 0;
  uint64_t busy = busy_period(set, costs, longest, &passes);
  struct edf_share *kept = set->shares;
  EACH_SHARE(share, set) {
    bool is_over = outlived(set, share, now) > busy;
    if (is_over && share->id == NOBODY) continue;
    if (kept != share) *kept = *share;
    if (is_over) {
      kept->budget = kept->latest_budget;
      kept->former.budget = kept->hold = 0;
    }
    kept++;
  }
  set->count = (unsigned)(kept - set->shares);
}

static struct edf_share *share_of(struct edf_set *set, unsigned id) {
  for (unsigned at = 0; at < set->count; at++)
    if (set->shares[at].id == id) return &set->shares[at];
  return 0;
}

static bool has_good_times(const struct edf_task *task) {
  return task->budget > 0 && task->budget <= task->deadline && task->deadline <= task->period &&
         task->period <= EDF_LONGEST_OPERAND && task->offset <= EDF_LONGEST_OPERAND;
}

/* Adds the task's share as the set's last, without judging it. */
static enum edf_result propose(struct edf_set *set, const struct costs *costs, unsigned id, const struct edf_task *task,
                               uint32_t now) {
  if (id >= EDF_SLOTS || share_of(set, id)) return EDF_BAD_TASK;
  if (!has_good_times(task)) return EDF_BAD_TIME;
  forget_the_past(set, costs, now);
  if (set->count == 2 * EDF_SLOTS) return EDF_CROWDED;
  set->shares[set->count++] = (struct edf_share){
      .budget = task->budget,
      .period = task->period,
      .deadline = task->deadline,
      .id = (uint16_t)id,
      .blocks = task->blocks,
      .keeps_phase = task->blocks && task->keeps_phase,
      .latest_budget = task->budget,
  };
  return EDF_OK;
}

/* Times need not count beside new ones that can take as much in any interval. */
static bool still_count(const struct edf_share *share, const struct edf_times *times, const struct edf_task *task) {
  return times->budget > task->budget || times->period < task->period || times->deadline < task->deadline ||
         (share->keeps_phase && times->budget);
}

/* Has the share count for the new times beside those that it has had. False if it counts for no more than before. */
static bool widen(struct edf_share *share, const struct edf_task *task) {
  struct edf_times last = {share->budget, share->period, share->deadline}, *former = &share->former;
  share->latest_budget = task->budget;
  if (task->period == last.period && task->deadline == last.deadline) {
    share->budget = most(last.budget, task->budget);
    return share->budget > last.budget;
  }
  if (!still_count(share, former, task)) former->budget = 0;
  if (still_count(share, &last, task)) {
    if (!has_former(share)) *former = last;
    former->budget = most(former->budget, last.budget);
    former->period = least(former->period, last.period);
    former->deadline = least(former->deadline, last.deadline);
  }
  /* Its job can be blocked while the processor idles, and then wake with its old deadline. */
  if (share->keeps_phase) share->hold = most(share->hold, last.period);
  share->budget = task->budget;
  share->period = task->period;
  share->deadline = task->deadline;
  return true;
}

/* `verdict` judges the set as it then is. The share is put back unless that gives EDF_OK. */
static enum edf_result amend(struct edf_set *set, const struct costs *costs, unsigned id, const struct edf_task *task,
                             uint32_t now, enum edf_result (*verdict)(const struct edf_set *set)) {
  if (id >= EDF_SLOTS || !share_of(set, id)) return EDF_BAD_TASK;
  if (!has_good_times(task)) return EDF_BAD_TIME;
  forget_the_past(set, costs, now);
  static struct edf_share before; /* kept off the caller's stack */
  struct edf_share *share = share_of(set, id);
  before = *share;
  enum edf_result result = widen(share, task) ? verdict(set) : EDF_OK;
  if (result != EDF_OK) *share = before;
  return result;
}

static enum edf_result judge_without_costs(const struct edf_set *set) { return judge(set, &no_costs); }

enum edf_result edf_amend(struct edf_set *set, unsigned id, const struct edf_task *task, uint32_t now) {
  return amend(set, &no_costs, id, task, now, judge_without_costs);
}

void edf_amended(struct edf_set *set, unsigned id, uint32_t now) {
  struct edf_share *share = id < EDF_SLOTS ? share_of(set, id) : 0;
  if (share) share->changed_at = now;
}

enum edf_result edf_admit(struct edf_set *set, unsigned id, const struct edf_task *task, uint32_t now) {
  enum edf_result result = propose(set, &no_costs, id, task, now);
  if (result == EDF_OK && IS_JUDGED(set) && (result = judge(set, &no_costs)) != EDF_OK) set->count--;
  return result;
}

enum edf_result edf_dismiss(struct edf_set *set, unsigned id, uint32_t now) {
  struct edf_share *share = id < EDF_SLOTS ? share_of(set, id) : 0;
  if (!share) return EDF_BAD_TASK;
  share->id = NOBODY;
  set->last_dismissal = now;
  return EDF_OK;
}
