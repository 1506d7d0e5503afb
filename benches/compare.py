"""libore's benchmarks. Each prints a Markdown table.

python benches/compare.py peers      beside the other systems that are installed
python benches/compare.py methods    auto beside the named methods, with parameters and other rings
python benches/compare.py threads    one thread beside two, the median of five runs, with the peak memory
python benches/compare.py images     the kind of image that auto takes in each ring, beside Krylov images
python benches/compare.py growth     time against order, dimension, degree and integer size; --plot FILE draws it
"""

import argparse
import importlib
import math
import multiprocessing
import re
import signal
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from multiprocessing.connection import Connection

from peers import Call, peers_of
from workloads import DIFFERENTIAL, FINITE, RATIONAL, SHIFT, Matrix, Shape, Timing, Workload, inputs, time_ore

Peer = Callable[[Workload, Sequence[Matrix]], Call]


def lclm(ring: str, order: int, degree: int) -> Workload:
    return Workload("lclm", ring, (Shape(1, 1, order, degree),) * 2)


def hidden(task: str, ring: str, size: int, order: int) -> Workload:
    """A tall matrix with a square right factor. A random square matrix would be reduced already."""
    return Workload(task, ring, (Shape(2 * size, size, order),), Shape(size, size, order))


PEER_WORKLOADS = [
    Workload("ffreduce", DIFFERENTIAL, (Shape(8, 8, 1),)),
    Workload("ffreduce", DIFFERENTIAL, (Shape(4, 4, 6),)),
    lclm(DIFFERENTIAL, 20, 10),
    lclm(SHIFT, 20, 10),
    Workload("gcrd", DIFFERENTIAL, (Shape(1, 1, 15, 15),) * 2, Shape(1, 1, 15, 15)),
    hidden("popov", DIFFERENTIAL, 4, 4),
    Workload("nullspace", SHIFT, (Shape(6, 5, 3),)),
    hidden("popov", RATIONAL, 4, 20),
    hidden("nullspace", RATIONAL, 4, 20),
    hidden("popov", FINITE, 16, 16),
    hidden("nullspace", FINITE, 16, 16),
]
METHOD_WORKLOADS = [
    Workload("nullspace", "QQ(t,a)[D; differential]", (Shape(4, 3, 3),)),
    Workload("nullspace", "QQ(t,a,b)[D; shift]", (Shape(3, 2, 2),)),
    Workload("nullspace", "QQ(t)[D; qshift 3]", (Shape(4, 3, 8),)),
    lclm("QQ(t,q)[D; qshift q]", 5, 2),
    Workload("hermite", DIFFERENTIAL, (Shape(4, 4, 3, 2),)),
    Workload("popov", DIFFERENTIAL, (Shape(3, 3, 4, 4),)),
    Workload("popov", DIFFERENTIAL, (Shape(1, 2, 2, 2, 10**3000),)),
    lclm("QQ(t,a,b,c,e,f)[D; differential]", 1, 1),
]
THREAD_WORKLOADS = [
    lclm(DIFFERENTIAL, 40, 20),
    lclm(SHIFT, 40, 20),
    Workload("nullspace", DIFFERENTIAL, (Shape(9, 8, 5),)),
    Workload("ffreduce", DIFFERENTIAL, (Shape(14, 14, 1),)),
]
IMAGE_WORKLOADS = [
    lclm(f"QQ(t)[D; {kind}]", order, 1)
    for kind, orders in [("shift", (20, 40, 80, 160)), ("difference", (10, 20, 40)), ("qshift 2", (20, 40, 60))]
    for order in orders
] + [lclm(DIFFERENTIAL, 80, 1)]
USUAL = Shape(2, 1, 8, 4, 2**8)
GROWTH: dict[str, Callable[[int], Shape]] = {
    "order": lambda k: replace(USUAL, order=k * USUAL.order),
    "dimension": lambda k: Shape(k + 1, k, 3),
    "degree": lambda k: replace(USUAL, degree=40 * k),
    "integer size": lambda k: replace(USUAL, bound=2 ** (256 * k)),
}


def table_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table_head(*titles: str) -> None:
    table_row(*titles)
    table_row(*["---"] * len(titles))


def run_peer(peer: Peer, workload: Workload, matrices: Sequence[Matrix], cap: float, result: Connection) -> None:
    try:
        call = peer(workload, matrices)
    except ImportError:
        return result.send(None)
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, cap)
    start = time.process_time()
    call()
    result.send(time.process_time() - start)


def time_peer(peer: Peer, workload: Workload, matrices: Sequence[Matrix], cap: float) -> float | None:
    """Processor seconds of the call alone: infinity past the cap, and None if the peer is missing or fails."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=run_peer, args=(peer, workload, matrices, cap, sender))
    process.start()
    process.join()
    if process.exitcode == -signal.SIGPROF:
        return math.inf
    seconds: float | None = receiver.recv() if receiver.poll() else None
    return seconds


def required(timing: Timing | None) -> Timing:
    if timing is None:
        raise SystemExit("the ore command failed")
    return timing


def selected(workloads: Sequence[Workload], options: argparse.Namespace) -> list[tuple[Workload, list[Matrix]]]:
    return [(load, inputs(options.ore, load)) for load in workloads if re.search(options.only, f"{load} {load.ring}")]


def against_peers(options: argparse.Namespace) -> None:
    table_head("Problem", "Ring", "libore, s", "Fastest peer", "Peer, s", "Ratio")
    for workload, matrices in selected(PEER_WORKLOADS, options):
        own = required(time_ore(options.ore, workload, matrices, [])).seconds
        best, name, over = options.cap, "none installed", True
        for peer in peers_of(workload):
            seconds = time_peer(peer, workload, matrices, best)
            if seconds is not None and (over or seconds < best):
                best, name, over = min(best, seconds), peer.__name__, seconds > best
        figures = [f"{'> ' * over}{value}" for value in (f"{best:.3g}", f"{best / own:.0f}")]
        table_row(workload, f"`{workload.ring}`", f"{own:.3f}", name, *(["", ""] if " " in name else figures))


def against_methods(options: argparse.Namespace) -> None:
    methods = ["auto", "modular", "direct", "fraction-free", "linearization"]
    table_head("Problem", "Ring", *(f"`{method}`" for method in methods))
    for workload, matrices in selected(METHOD_WORKLOADS, options):
        flags = [["--method", method, "--time-limit", str(options.cap)] for method in methods]
        timings = [time_ore(options.ore, workload, matrices, own) for own in flags]
        cells = [f"{timing.seconds:.3f}" if timing else f"> {options.cap:g}" for timing in timings]
        table_row(workload, f"`{workload.ring}`", *cells)


def against_one_thread(options: argparse.Namespace) -> None:
    table_head("Problem", "Ring", "1 thread, s", "2 threads, s", "Ratio", "Busy cores", "Printed, MB", "Peak, MB")
    for workload, matrices in selected(THREAD_WORKLOADS, options):
        # The counts alternate, so that a slow minute of the machine weighs on both.
        runs = [required(time_ore(options.ore, workload, matrices, ["--threads", count])) for count in "12" * 5]
        one, two = (sorted(runs[first::2], key=lambda timing: timing.seconds)[2] for first in (0, 1))
        figures = (one.seconds, two.seconds, one.seconds / two.seconds, two.processor_seconds / two.seconds)
        times = (f"{value:.2f}" for value in figures)
        table_row(workload, f"`{workload.ring}`", *times, two.printed_bytes // 10**6, two.peak_bytes // 10**6)


def against_krylov(options: argparse.Namespace) -> None:
    """An unused parameter changes nothing but that germs are not considered."""
    table_head("Problem", "Ring", "`auto`, s", "Krylov, s")
    for workload, matrices in selected(IMAGE_WORKLOADS, options):
        both = (workload, replace(workload, ring=workload.ring.replace("(t)", "(t,a)")))
        timings = [required(time_ore(options.ore, load, matrices, ["--threads", "1"])) for load in both]
        table_row(workload, f"`{workload.ring}`", *(f"{timing.processor_seconds:.3f}" for timing in timings))


def growth(options: argparse.Namespace) -> None:
    factors, curves = [1, 2, 3, 5, 7, 10], {}
    table_head("Grows", *(f"{k}x, s" for k in factors), "Exponent of time", "Exponent of the answer's size")
    for name, shape in GROWTH.items():
        workloads = [Workload("nullspace", DIFFERENTIAL, (shape(k),)) for k in factors]
        timings = [required(time_ore(options.ore, *pair, ["--threads", "1"])) for pair in selected(workloads, options)]
        curves[name] = [timing.processor_seconds for timing in timings]
        # From five times the usual size to ten times.
        ratios = (curves[name][5] / curves[name][3], timings[5].printed_bytes / timings[3].printed_bytes)
        table_row(name, *(f"{seconds:.3f}" for seconds in curves[name]), *(f"{math.log2(r):.1f}" for r in ratios))
    if options.plot:
        figure = importlib.import_module("matplotlib.figure").Figure(figsize=(6, 3.6), layout="tight")
        axes = figure.subplots()
        for name, seconds in curves.items():
            axes.loglog(factors, seconds, marker="o", label=name)
        axes.set(xlabel="multiple of the usual size", ylabel="processor seconds")
        axes.set_xticks(factors, labels=map(str, factors))
        axes.set_xticks([], minor=True)
        axes.legend()
        figure.savefig(options.plot, dpi=110, metadata={"Software": None})


def main() -> None:
    tables = {"peers": against_peers, "methods": against_methods, "threads": against_one_thread}
    tables |= {"images": against_krylov, "growth": growth}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--ore", default="target/release/ore")
    parser.add_argument("--only", default="", help="a regular expression on the problem and its ring")
    parser.add_argument("--cap", type=float, default=60, help="seconds after which a peer or a method is stopped")
    parser.add_argument("--plot", help="for growth: the PNG file to draw, with matplotlib")
    options = parser.parse_args()
    tables[options.table](options)


if __name__ == "__main__":
    main()
