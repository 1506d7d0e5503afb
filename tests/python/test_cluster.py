"""executor=, on pools and on a real Dask cluster of worker processes on the loopback address."""

import os
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from distributed import Client, LocalCluster

import libore
from libore import _cluster
from problems import dense

PROBLEM = dense(2, 2, 2, 150)


@pytest.fixture(scope="module")
def kernel():
    return libore.minimal_kernel_basis(PROBLEM, method="fraction-free")


def solve(executor, **options):
    return libore.minimal_kernel_basis(PROBLEM, executor=executor, threads=1, **options)


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def with_a_fault(fault, trace):
    """A worker's function whose first attempt at share 1 goes wrong. It notes each attempt in the folder `trace`."""

    def share(problem, number, resources):
        import threading

        from libore._cluster import compute_share

        first = number == 1 and not any(trace.glob("1-*"))
        (trace / f"{number}-{os.getpid()}-{first}").touch()
        if first and fault == "killed":
            threading.Timer(0.01, os.kill, [os.getpid(), signal.SIGKILL]).start()
            while True:
                compute_share(problem, number, resources)
        data = bytearray(compute_share(problem, 0 if first and fault == "duplicate" else number, resources))
        if first and fault == "corrupted":
            data[len(data) // 2] ^= 1
        return bytes(data)

    return share


@pytest.mark.parametrize("fault", ["duplicate", "corrupted", "killed"])
def test_dask_with_a_fault(fault, client, kernel, tmp_path, monkeypatch):
    monkeypatch.setattr(_cluster, "compute_share", with_a_fault(fault, tmp_path))
    # An early merge could do without the second attempt.
    monkeypatch.setattr(_cluster, "MERGE_SPACING", float("inf"))
    assert solve(client) == kernel
    attempts = [path.name.split("-") for path in tmp_path.iterdir()]
    assert sorted(first for number, _, first in attempts if number == "1") == ["False", "True"]
    assert str(os.getpid()) not in {process for _, process, _ in attempts}


def test_dask(client, kernel):
    assert solve(client, certify=True) == kernel


def test_pools(kernel):
    reports = []
    with ThreadPoolExecutor(2) as pool:
        assert solve(pool, progress=lambda *report: reports.append(report)) == kernel
        P, U = libore.popov_form(PROBLEM[:2, :], transformation=True, shifts=[0, 1], executor=pool)
        assert libore.popov_form(PROBLEM[:2, :], transformation=True, shifts=[0, 1]) == (P, U)
    assert any(phase == "shares" for phase, _, _ in reports)
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert solve(pool) == kernel


class Answering(Executor):
    """Gives each request the same outcome: bytes, an exception, or none ever."""

    def __init__(self, outcome=None):
        self.outcome, self.futures = outcome, []

    def submit(self, *_):
        self.futures.append(future := Future())
        if self.outcome is not None:
            (future.set_result if isinstance(self.outcome, bytes) else future.set_exception)(self.outcome)
        return future


class Stuck(Executor):
    """Computes every share at once, but for share 1, which never ends."""

    _max_workers = 2

    def submit(self, work, problem, number, resources):
        future = Future()
        if number != 1:
            future.set_result(work(problem, number, resources))
        return future


def test_other_shares_stand_in_for_one_that_never_arrives(kernel):
    assert solve(Stuck(), time_limit=60) == kernel


def test_a_task_without_images_answers_at_once():
    idle = Answering()
    assert libore.add(PROBLEM, PROBLEM, executor=idle) == 2 * PROBLEM
    assert not idle.futures


def test_executors_that_fail():
    with pytest.raises(libore.BadInputError, match="damaged 5 times"):
        solve(Answering(b"noise"))
    with pytest.raises(MemoryError):
        solve(Answering(MemoryError()))
    stalled = Answering()
    with pytest.raises(libore.LimitError, match="time"):
        solve(stalled, time_limit=1)
    assert stalled.futures
    assert all(future.cancelled() for future in stalled.futures)


def test_options_that_cannot_be_shared_out(tmp_path):
    with pytest.raises(libore.BadInputError, match="either checkpoint"):
        solve(Answering(), checkpoint=tmp_path)
    with pytest.raises(libore.BadInputError, match="only the modular"):
        solve(Answering(), method="direct")
    with pytest.raises(TypeError, match="Executor"):
        solve(2)
