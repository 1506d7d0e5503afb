"""One Dask worker against two, each a process with one thread, on the loopback address.

The workload is the Hermite form of a system of order 2 that is hidden under multipliers of high order. Its images are
costly and its answer is small. `--kernel` takes instead a kernel whose answer has 100 MB, which one process must lift.
The serial part is the time of the one-worker run during which its worker computed no share.
"""

import argparse
import time

from distributed import Client, LocalCluster, get_task_stream

import libore
from problems import dense


def measure(task: str, problem: libore.Matrix, workers: int) -> tuple[float, float, int, libore.Answer]:
    """The wall time, the workers' time, the number of shares and the answer."""
    with (
        LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        client.run(libore.Ring, "QQ[z]")  # Loads the library.
        with get_task_stream(client) as stream:
            start = time.monotonic()
            answer = libore.run(task, problem, executor=client, threads=1, method="modular")
            wall = time.monotonic() - start
    spans = [span for task in stream.data for span in task["startstops"] if span["action"] == "compute"]
    return wall, sum(span["stop"] - span["start"] for span in spans), len(spans), answer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--order", type=int, default=38, help="the order of the multipliers (38)")
    parser.add_argument("--kernel", action="store_true", help="measure the kernel with the large answer")
    arguments = parser.parse_args()
    if arguments.kernel:
        task, problem = "nullspace", dense(5, 3, 3, 64)
    else:
        task, problem = "hermite", dense(3, arguments.order, 1, 4, seed=2) * dense(3, 2, 2, 250)[:3, :]
    one, shared, shares, answer = measure(task, problem, 1)
    print(f"1 worker:  {one:.1f} s, of which {shared:.1f} s in {shares} shares")
    two, busy, shares, again = measure(task, problem, 2)
    print(f"2 workers: {two:.1f} s, {busy:.1f} s in {shares} shares, {one / two:.2f} times as fast")
    if again != answer:
        raise SystemExit("the two answers differ")
    serial = one - shared
    ceiling = one / (serial + shared / 64)
    print(f"serial: {serial:.1f} s ({serial / one:.1%}), which allows {ceiling:.1f} times on 64 workers")
    if one < 20:
        print("the workload took less than 20 s, so fixed costs weigh on these figures")


if __name__ == "__main__":
    main()
