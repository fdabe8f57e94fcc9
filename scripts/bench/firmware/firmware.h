#include "edf.h"

/* COPROCESSOR and LATE come from the benchmark. */

struct entry {
  uint16_t deadline, remaining;
  uint32_t active;
};
