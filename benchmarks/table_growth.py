"""Show that the time and memory of `open_table` grow linearly with the file.

python -m benchmarks.table_growth
"""

import tempfile
import time
import tracemalloc
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from periodicity import open_table

CELLS = (10**5, 10**6)


def frame(rows, columns):
    values = np.random.default_rng(0).normal(size=(rows, columns))
    return pd.DataFrame(values).add_prefix("x").rename_axis("time")


def with_events(cells):
    table = frame(cells // 10, 9)
    events = table.iloc[::50].rename(index=lambda time: time + 0.3)
    return pd.concat([table, events, events]).sort_index().to_csv()


FORMS = {
    "Commas": lambda cells: frame(cells // 10, 9).to_csv(),
    "Decimal commas": lambda cells: frame(cells // 10, 9).to_csv(sep=";", decimal=","),
    "Fortran exponents": lambda cells: (
        frame(cells // 10, 9).to_csv(sep=" ", float_format="%.15E").replace("E", "D")
    ),
    "Rows at events": with_events,
    "100 rows, many columns": lambda cells: frame(100, cells // 100).to_csv(),
    "100 rows, many columns, no names": lambda cells: frame(100, cells // 100).to_csv(header=False),
    "Runs of 100 rows": lambda cells: (
        "time,x0,x1\n"
        + "".join(
            f"Run {run}: k={run}\n" + frame(100, 2).to_csv(header=False)
            for run in range(cells // 300)
        )
    ),
    "A log with blocks of 100 rows": lambda cells: "".join(
        f"Solving part {part}\n  {part} cells moved\n"
        + frame(100, 2).rename(index=lambda row, part=part: 100 * part + row).to_csv(sep=" ")
        + "Done in 0.1 s\n"
        for part in range(cells // 300)
    ),
    "A comment below every row": lambda cells: (
        frame(cells // 10, 9).to_csv().replace("\n", "\n# saved\n")
    ),
    "One line": lambda cells: frame(1, cells).to_csv(sep=" ", header=False, index=False),
}


def measure(path):
    """Return the seconds and the peak bytes, from separate runs since tracing is slow."""
    start = time.process_time()
    open_table(path)
    seconds = time.process_time() - start
    tracemalloc.start()
    open_table(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def main():
    warnings.filterwarnings("ignore", ".*dropped")
    print("| Form | Time for 10× the cells | Memory for 10× the cells | Memory / file size |")
    print("|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.txt")
        path.write_text(with_events(1000))
        open_table(path)  # The first call imports modules.
        for name, form in FORMS.items():
            costs = []
            for cells in CELLS:
                path.write_text(form(cells))
                costs.append(measure(path))
            time_ratio, memory_ratio = np.divide(costs[1], costs[0])
            share = costs[1][1] / path.stat().st_size
            print(f"| {name} | {time_ratio:.1f}× | {memory_ratio:.1f}× | {share:.1f} |")


if __name__ == "__main__":
    main()
