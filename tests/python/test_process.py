"""Life inside Sage's process: interrupts, forks, threads, progress and checkpoints.

The delay of an interrupt is measured by bindings/python/benchmarks/sage_costs.py.
"""

import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from cysignals.alarm import AlarmInterrupt, alarm
from passagemath_symbolics import QQ, matrix
from sage.parallel.decorate import parallel

import libore
from libore._native import ore
from problems import dense, endless

ENDLESS = endless()
SMALL = dense(2, 1, 1, 8)


def own_threads():
    return set(os.listdir("/proc/self/task"))


def test_ctrl_c_stops_a_job_and_leaves_nothing():
    before = own_threads()
    with pytest.raises(KeyboardInterrupt):
        libore.minimal_kernel_basis(ENDLESS, progress=lambda *_: signal.raise_signal(signal.SIGINT))
    assert ore("count_handles") == 0
    # The kernel may list a thread for a moment after it has been joined.
    assert any(own_threads() <= before or time.sleep(0.01) for _ in range(1000))
    assert libore.minimal_kernel_basis(SMALL).dimensions() == (1, 3)


def test_alarms_at_any_moment_leave_nothing():
    """No alarm is lost, and the handles are gone even while the traceback lives."""

    def until_the_alarm(step):
        alarm(step * 2e-6 if step % 100 else step * 2e-5)
        for _ in range(10_000):
            libore.add(SMALL, SMALL) if step % 100 else libore.minimal_kernel_basis(ENDLESS)

    for step in range(1, 1001):
        with pytest.raises(AlarmInterrupt) as stopped:
            until_the_alarm(step)
        assert ore("count_handles") == 0, stopped.traceback


def test_time_limit():
    with pytest.raises(libore.LimitError, match="time"):
        libore.minimal_kernel_basis(ENDLESS, time_limit=QQ((1, 20)))


def test_progress(capsys):
    reports = []

    def watch(phase, done, total):
        reports.append((phase, done, total))
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        libore.minimal_kernel_basis(ENDLESS, progress=watch)
    assert [tuple(map(type, report)) for report in reports] == [(str, int, int)]
    with pytest.raises(libore.LimitError):
        libore.minimal_kernel_basis(ENDLESS, progress=True, time_limit=1, threads=1)
    shown = capsys.readouterr()
    assert shown.err.strip()
    assert shown.err.endswith(" \r")
    assert not shown.out


def test_threads():
    problems = [dense(2, 1, 2, 20, seed) for seed in range(12)]
    with ThreadPoolExecutor(6) as pool:
        kernels = list(pool.map(libore.minimal_kernel_basis, problems))
    assert all(kernel and not kernel * problem for kernel, problem in zip(kernels, problems, strict=True))


def test_parallel_forks_while_another_thread_computes():
    z = QQ["z"].gen()
    running, done = threading.Event(), threading.Event()

    def watch(*_):
        running.set()
        if done.is_set():
            raise InterruptedError

    @parallel(ncpus=2)
    def forms(k):
        return libore.popov_form(matrix([[2 * z**k, 1]])), libore.minimal_kernel_basis(SMALL)

    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(libore.minimal_kernel_basis, ENDLESS, progress=watch, threads=1)
        try:
            assert running.wait(60)
            found = {arguments[0]: value for (arguments, _), value in forms([1, 2, 3])}
        finally:
            done.set()
        assert isinstance(job.exception(), InterruptedError)
    assert found == {k: (matrix([[z**k, QQ((1, 2))]]), libore.minimal_kernel_basis(SMALL)) for k in (1, 2, 3)}


def test_checkpoint(tmp_path):
    problem, folder = dense(2, 2, 2, 60), tmp_path / "a folder, é"
    kernel = libore.minimal_kernel_basis(problem, method="modular", checkpoint=folder)
    assert any(folder.iterdir())
    assert libore.minimal_kernel_basis(problem, method="modular", checkpoint=str(folder)) == kernel
    with pytest.raises(libore.BadInputError, match="another problem"):
        libore.minimal_kernel_basis(SMALL, method="modular", checkpoint=folder)
