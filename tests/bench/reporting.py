"""What the terminal report costs: reporting.py RNGAUDIT

Prints the CPU time of showing a saved result, less that of starting the program. It includes
reading the result, so it bounds from above what reporting adds to a run.
"""

import json
import subprocess
import sys
import tempfile

from measure import cpu_seconds

RUNS = 200
CASES = (("randu", "--keep-going"), ("pcg32",), ("pcg32", "-b", "nist"))


def least_cpu_ms(*command):
    return 1000 * min(cpu_seconds(*command) for _ in range(RUNS))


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
