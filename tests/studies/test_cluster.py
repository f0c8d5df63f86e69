"""A study on a real Dask cluster on this machine, which loses a worker on the way."""

import subprocess
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pandas as pd
import pytest
from distributed import Client, KilledWorker, LocalCluster

import tsrs
from scripts.browser import free_port
from tsrs.studies import engines
from tsrs.studies.checkpoint import Checkpoint

pytestmark = pytest.mark.slow

STUDY = {"methods": ["auto", "sb", "lpb"], "n": 80, "n_series": 240, "n_resamples": 49, "rng": 1}


@pytest.mark.exhaustive
def test_the_numbers_are_the_same_though_a_worker_is_stopped(tmp_path, monkeypatch):
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *local]
            process = stack.enter_context(
                subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
            )
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", str(port))
        first, _ = (start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2))
        with Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        add = Checkpoint.add

        def stop_a_worker(self, finished):
            first.kill()
            add(self, finished)

        monkeypatch.setattr(Checkpoint, "add", stop_a_worker)
        there = tsrs.study(
            tsrs.ARMA([0.6]), scheduler=address, checkpoint=tmp_path / "kept", **STUDY
        )
        assert first.wait(timeout=10) != 0
    pd.testing.assert_frame_equal(there, tsrs.study(tsrs.ARMA([0.6]), **STUDY), check_exact=True)


def test_no_scheduler(monkeypatch):
    monkeypatch.setattr(engines, "_SECONDS_TO_CONNECT", 0.3)
    with pytest.raises(tsrs.InputError, match="No Dask scheduler answers"):
        tsrs.study(tsrs.ARMA(), scheduler=f"tcp://127.0.0.1:{free_port()}")
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(tsrs.InputError, match=r"\[cluster\]"):
        tsrs.study(tsrs.ARMA(), scheduler="tcp://127.0.0.1:1")


def test_a_batch_that_kills_its_workers_ends_in_a_message_and_the_rest_is_kept(
    tmp_path, monkeypatch
):
    run = engines.run_batch

    def deadly(design, indices):
        if 20 in indices:
            raise KilledWorker("a batch", SimpleNamespace(address="here"), 3)
        return run(design, indices)

    monkeypatch.setattr(engines, "run_batch", deadly)
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **local) as cluster,
        pytest.raises(tsrs.InputError, match="brought down every worker"),
    ):
        tsrs.study(
            "apr-m2", n_series=60, scheduler=cluster.scheduler_address, checkpoint=tmp_path / "kept"
        )
    assert len((tmp_path / "kept").read_text().splitlines()) == 1 + 40
