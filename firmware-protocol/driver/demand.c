/* The most work that one task can ask for in an interval. After a change, any of its jobs may have its former times. */

static uint32_t least(uint32_t a, uint32_t b) { return a < b ? a : b; }
static uint32_t most(uint32_t a, uint32_t b) { return a > b ? a : b; }

/* length * part / whole, rounded down. */
static uint64_t scale(uint64_t length, uint32_t part, uint32_t whole) {
  uint64_t wholes = divide(length, whole);
  return wholes * part + divide((length - wholes * whole) * part, whole);
}

static bool has_former(const struct edf_share *share) { return share->former.budget != 0; }

/* The rule for waking holds a task that blocks to budget / deadline of any time, and no more is known of it unless its
 * periods are fixed. */
static bool is_fluid(const struct edf_share *share) { return share->blocks && (!share->keeps_phase || has_former(share)); }

static uint32_t largest_budget(const struct edf_share *share) { return most(share->budget, share->former.budget); }

static uint32_t deadline_of(const struct edf_share *share) {
  return has_former(share) ? least(share->deadline, share->former.deadline) : share->deadline;
}

/* The shortest that a period can be. */
static uint32_t period_of(const struct edf_share *share) {
  if (is_fluid(share)) return deadline_of(share);
  return has_former(share) ? least(share->period, share->former.period) : share->period;
}

/* What it can take of so much time in the long run. */
APART uint64_t at_its_rate(const struct edf_share *share, uint64_t length) {
  const struct edf_times *former = &share->former;
  uint32_t budget = share->budget, span = is_fluid(share) ? share->deadline : share->period;
  uint32_t former_span = is_fluid(share) ? former->deadline : former->period;
  if ((uint64_t)former->budget * span > (uint64_t)budget * former_span) return scale(length, former->budget, former_span);
  return scale(length, budget, span);
}

/* The last job that is due has these times, and those before it come at the task's rate. */
static uint64_t up_to_a_job(const struct edf_share *share, uint64_t length, uint32_t budget, uint32_t deadline) {
  return length < deadline ? 0 : budget + at_its_rate(share, length - deadline);
}

/* Work that is both asked for and due in the interval. */
APART uint64_t work_due(const struct edf_share *share, uint64_t length) {
  if (is_fluid(share)) return at_its_rate(share, length);
  if (has_former(share)) {
    uint64_t own = up_to_a_job(share, length, share->budget, share->deadline);
    uint64_t former = up_to_a_job(share, length, share->former.budget, share->former.deadline);
    return own > former ? own : former;
  }
  /* Whole periods, and before them a job that is released at the start or, if it keeps its phase, wakes then. */
  uint64_t periods = divide(length, share->period);
  uint32_t rest = (uint32_t)(length - periods * share->period);
  if (rest >= share->deadline) return (periods + 1) * share->budget;
  return periods * share->budget + (share->blocks ? scale(rest, share->budget, share->deadline) : 0);
}

/* Work that is asked for in the interval. */
APART uint64_t work_released(const struct edf_share *share, uint64_t length) {
  if (is_fluid(share) || has_former(share)) return at_its_rate(share, length) + largest_budget(share);
  return (divide_up(length, share->period) + share->blocks) * share->budget;
}
