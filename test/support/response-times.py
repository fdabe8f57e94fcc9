"""Reads task sets as JSON, and writes each task's bound from the response-time-analysis package."""

import json
import sys

from response_time_analysis import edf, model


def task_of(row, given):
    wcet = model.WCET(given["wcet"])
    if given["jitter"]:
        arrivals = model.PeriodicWithJitter(given["period"], given["jitter"])
    else:
        arrivals = (model.Sporadic if given["sporadic"] else model.Periodic)(given["period"])
    # Its time is discrete, so a section has run for one tick before it can block. Ours may only just have begun.
    lengths = [section["length"] + 1 for section in given["sections"]]
    execution = model.FloatingNonPreemptive(wcet, max(lengths)) if lengths else model.FullyPreemptive(wcet)
    # EDF has no use for the priority, but the package takes tasks that are equal in all fields for one.
    return model.Task(arrivals, execution, model.Deadline(given["deadline"]), model.Priority(row))


def bounds_of(rows):
    tasks = [task_of(row, given) for row, given in enumerate(rows)]
    return [edf.rta(model.taskset(tasks), task, model.IdealProcessor()).response_time_bound for task in tasks]


json.dump([bounds_of(rows) for rows in json.load(sys.stdin)], sys.stdout)
