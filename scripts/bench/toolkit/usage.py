"""Runs a command, and prints what it printed and what it used. Node cannot ask the system that of a child."""

import json
import resource
import subprocess
import sys
import time

start = time.perf_counter()
output = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, text=True, check=True).stdout
seconds = time.perf_counter() - start
used = resource.getrusage(resource.RUSAGE_CHILDREN)
usage = {"cpuSeconds": used.ru_utime + used.ru_stime, "seconds": seconds, "megabytes": used.ru_maxrss / 1024}
json.dump({"output": output, "usage": usage}, sys.stdout)
