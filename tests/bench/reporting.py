"""What the terminal report costs: reporting.py RNGAUDIT

Prints the CPU time of showing a saved result, less that of starting the program. It includes
reading the result, so it bounds from above what reporting adds to a run.
"""

import json
import os
import subprocess
import sys
import tempfile

RUNS = 200
CASES = (("randu", "--keep-going"), ("pcg32",), ("pcg32", "-b", "nist"))


def least_cpu_ms(*command):
    times = []
    for _ in range(RUNS):
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
            _, status, usage = os.wait4(child.pid, 0)
        assert status == 0, command
        times.append(1000 * (usage.ru_utime + usage.ru_stime))
    return min(times)


def main(program):
    start = least_cpu_ms(program, "--version")
    for case in CASES:
        run = subprocess.run([program, "test", *case, "--max-bytes", "2M", "--json", "-"],
                             capture_output=True, check=False)
        result = json.loads(run.stdout)
        # The terminal report does not use these, and they are most of the file.
        del result["sample"], result["checkpoints"]
        for row in result["results"]:
            row["data"] = {name: series for name, series in row.get("data", {}).items()
                           if name == "relation"}
        with tempfile.NamedTemporaryFile("w") as saved:
            json.dump(result, saved)
            saved.flush()
            cost = least_cpu_ms(program, "report", saved.name) - start
        print(f"{' '.join(case)}: {len(result['results'])} statistics, {cost:.2f} ms")


if __name__ == "__main__":
    main(sys.argv[1])
