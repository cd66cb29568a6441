"""What the benchmarks share: the cost of one process."""

import collections
import concurrent.futures
import os
import resource
import statistics
import subprocess
import sys
import time

Cost = collections.namedtuple("Cost", "cpu wall mebibytes status output")


def cost_of(command, feeder=None, cap=None, until=None, cwd=None):
    """Runs `command`, on the output of `feeder` if given, whose own time does not count.

    It is ended after `cap` CPU seconds, or at the first line for which `until` is true.
    """
    def limit():
        if cap:
            resource.setrlimit(resource.RLIMIT_CPU, (cap, cap))

    source = subprocess.Popen(feeder, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) if feeder else None
    start = time.monotonic()
    child = subprocess.Popen([*map(str, command)], stdin=source and source.stdout, text=True,
                             errors="replace", stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                             preexec_fn=limit, cwd=cwd)
    lines = []
    for line in child.stdout:
        lines.append(line)
        if until and until(line):
            os.kill(child.pid, 9)
            break
    _, status, usage = os.wait4(child.pid, 0)
    wall = time.monotonic() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    child.stdout.close()
    if source:
        source.kill()
        source.stdout.close()
        source.wait()
    return Cost(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, child.returncode,
                "".join(lines))


def least_in_turns(commands, rounds, key=None):
    """Each command's least cost. They take turns, so that a slow spell of the machine hits all."""
    costs = zip(*([cost_of(command) for command in commands] for _ in range(rounds)))
    return [min(each, key=key) for each in costs]


def on_one_core(commands: list, feeder: list | None = None, rounds: int = 1) -> list[Cost]:
    """Each command's cost, with its mean CPU time, when all share one core.

    A shared machine's speed can double from one second to the next. Here the commands take turns
    every few milliseconds, and each is repeated until all have done `rounds`, so all see one speed.
    """
    core = min(os.sched_getaffinity(0), key=lambda each: (each + os.getpid()) % os.cpu_count())
    costs: list[list[Cost]] = [[] for _ in commands]

    def repeat(command: list, own: list[Cost]) -> None:
        while min(map(len, costs)) < rounds:
            own.append(cost_of(["taskset", "--cpu-list", core, *command], feeder))

    with concurrent.futures.ThreadPoolExecutor(len(commands)) as threads:
        list(threads.map(repeat, commands, costs))
    return [own[0]._replace(cpu=statistics.fmean(cost.cpu for cost in own)) for own in costs]


def cpu_seconds(*command, statuses=(0,)):
    cost = cost_of(command)
    if cost.status not in statuses:
        sys.exit(f"{command} failed")
    return cost.cpu


def show(name, cost, remark=""):
    print(f"{name:44} {cost.cpu:8.3f} s CPU {cost.wall:8.3f} s {cost.mebibytes:5.0f} MiB  {remark}",
          flush=True)


def best_of(name, command, peer=None, runs=3, statuses=(0,), **options):
    """Shows and returns the least cost of some runs, beside that of `peer` if given."""
    cost = min(cost_of(command, **options) for _ in range(runs))
    if cost.status not in statuses:
        sys.exit(f"{command} failed")
    show(name, cost, f"{peer.cpu / cost.cpu:.1f} times less CPU" if peer else "")
    return cost
