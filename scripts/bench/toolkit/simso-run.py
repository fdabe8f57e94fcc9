"""Simulates a task file with SimSo: `simso-run.py FILE UNTIL MODE`.

The file is CSV with a header, and whole times in this order: name, wcet, period, and perhaps deadline and offset.
`plain` and `tuned` are timed, and print only the number of jobs. `own-ties` and `our-ties` print every job.
"""

import csv
import gc
import json
import os
import sys
import types
from itertools import pairwise

# SimSo imports this, which Python 3.12 has dropped, but uses it only to load a scheduler from a file.
sys.modules["imp"] = types.ModuleType("imp")

from simso.configuration import Configuration
from simso.core import JobEvent, Model, Results
from simso.schedulers.EDF_mono import EDF_mono


class EdfWithOurTies(EDF_mono):
    """Equal deadlines go by entry. At one instant a job that waited for its predecessor enters first, then row by row."""

    def schedule(self, cpu):
        def turn(job):
            is_fresh = job.start_date == job.activation_date
            return job.absolute_deadline, job.start_date, is_fresh, job.task.identifier

        return min(self.ready_list, key=turn, default=None), cpu


def add_task(configuration, row, wcet, period, deadline=None, offset=0):
    times = {"wcet": wcet, "period": period, "deadline": deadline or period, "activation_date": offset}
    configuration.add_task(name=f"t{row}", identifier=row, abort_on_miss=False, **times)


def simulate(file, until, scheduler):
    configuration = Configuration()
    # With one cycle to the unit, no time is rounded.
    configuration.cycles_per_ms = 1
    configuration.duration = until
    configuration.add_processor(name="cpu", identifier=0)
    configuration.scheduler_info.clas = scheduler
    with open(file) as lines:
        for row, (_, *times) in enumerate(list(csv.reader(lines))[1:]):
            add_task(configuration, row, *map(int, times))
    model = Model(configuration)
    model.run_model()
    return model


def intervals_of(task, until):
    """By job. SimSo stops the running job at every release, if only for no time, so such pieces are joined."""
    intervals = {job: [] for job in task.jobs}
    switches = [(time, event) for time, event in task.monitor if event.event != JobEvent.ACTIVATE]
    for (start, began), (end, _) in pairwise([*switches, (until, None)]):
        if began.event != JobEvent.EXECUTE or start == end:
            continue
        own = intervals[began.job]
        own.append([own.pop()[0] if own and own[-1][1] == start else start, end])
    return intervals


def jobs_of(task, until):
    return [
        {
            "task": task.identifier,
            "release": job.activation_date,
            "deadline": job.absolute_deadline,
            "intervals": intervals,
            "end": job.end_date,
            "missed": job.absolute_deadline <= until if job.end_date is None else job.exceeded_deadline,
        }
        for job, intervals in intervals_of(task, until).items()
        if job.activation_date < until
    ]


def main(file, until, mode):
    if mode != "plain":
        gc.disable()
        # The statistics that it gathers after the simulation, in a time that grows with tasks times events.
        Results.end = lambda _: None
    tasks = simulate(file, until, EdfWithOurTies if mode == "our-ties" else EDF_mono).task_list
    if mode in ("plain", "tuned"):
        print(sum(job.activation_date < until for task in tasks for job in task.jobs), flush=True)
    else:
        print(json.dumps([job for task in tasks for job in jobs_of(task, until)]), flush=True)
    if mode != "plain":
        # Without freeing its objects one by one.
        os._exit(0)


main(sys.argv[1], int(sys.argv[2]), sys.argv[3])
