"""One Dask worker against two, each a process with one thread, on the loopback address.

The serial part is the time of the one-worker run during which its worker computed no share.
"""

import argparse
import time

from distributed import Client, LocalCluster, get_task_stream

import libore
from workloads import dense


def measure(problem: libore.Matrix, workers: int) -> tuple[float, float, int, libore.Matrix]:
    """The wall time, the workers' time, the number of shares and the answer."""
    with (
        LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        client.run(libore.Ring, "QQ[z]")  # Loads the library.
        with get_task_stream(client) as stream:
            start = time.monotonic()
            kernel = libore.minimal_kernel_basis(problem, executor=client, threads=1, method="modular")
            wall = time.monotonic() - start
    spans = [span for task in stream.data for span in task["startstops"] if span["action"] == "compute"]
    return wall, sum(span["stop"] - span["start"] for span in spans), len(spans), kernel


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in [("size", 6), ("order", 4), ("degree", 4), ("bits", 64)]:
        parser.add_argument("--" + name, type=int, default=default, help=f"of the random matrix ({default})")
    problem = dense(**vars(parser.parse_args()))
    one, shared, shares, kernel = measure(problem, 1)
    print(f"1 worker:  {one:.1f} s, of which {shared:.1f} s in {shares} shares")
    two, _, shares, again = measure(problem, 2)
    print(f"2 workers: {two:.1f} s, {shares} shares, {one / two:.2f} times as fast")
    if again != kernel:
        raise SystemExit("the two answers differ")
    serial = one - shared
    ceiling = one / (serial + shared / 64)
    print(f"serial: {serial:.1f} s ({serial / one:.1%}), which allows {ceiling:.1f} times on 64 workers")
    if one < 20:
        print("the workload took less than 20 s: choose a larger one")


if __name__ == "__main__":
    main()
