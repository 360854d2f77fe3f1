import json
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import ExitStack
from multiprocessing import get_context
from pathlib import Path

import psutil
import pytest

from gearforge import BuildError, DesignError, Spur, build, build_family
from gearforge.family import cluster, dispatch
from gearforge.family.pool import Pool
from tests.family.mishaps import unlucky


def samples(*names):
    return [Spur(name=name, module=2, teeth=20) for name in names]


def test_a_crash_costs_its_own_sample_though_it_shares_a_batch(monkeypatch):
    monkeypatch.setattr(dispatch, "work", unlucky)
    result = build_family(samples("a", "crash", "b"), dry_run=True, jobs=1)
    assert [sample.status for sample in result.samples] == ["planned", "failed", "planned"]
    assert list(result.reports())[1]["error"].startswith("sample 2: Its worker died with status 9.")


def test_a_worker_that_hangs_is_ended_and_replaced():
    with Pool(1, 60) as pool:
        first, scratch = pool.submit(os.getpid).result(), pool.submit(os.getenv, "TMPDIR").result()
        assert pool.submit(os.getenv, "OPENBLAS_NUM_THREADS").result() == "1"
        assert pool.submit(os.write, 1, b"noise").result() == 5
        pool._timeout = 0.2
        with pytest.raises(BuildError, match=r"stopped after 0\.2 s"):
            pool.submit(time.sleep, 600).result()
        assert not psutil.pid_exists(first) and not Path(scratch).exists()
        pool._timeout = 60
        second = pool.submit(os.getpid).result()
        pool.submit(time.sleep, 600)
    assert second != first and not psutil.pid_exists(second)


def test_what_a_broken_executor_loses_is_built_here(monkeypatch):
    monkeypatch.setattr(dispatch, "work", unlucky)
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        result = build_family(samples("a", "crash"), dry_run=True, executor=executor)
    assert [sample.status for sample in result.samples] == ["planned", "failed"]
    assert "BrokenProcessPool" in result.warnings[0].message


def test_an_executor_that_never_answers(monkeypatch):
    class Silent(Executor):
        def submit(self, *arguments):
            return Future()

    monkeypatch.setattr(dispatch, "Pool", lambda size, timeout: Pool(size, 60))
    result = build_family(samples("a"), dry_run=True, executor=Silent(), timeout=0.1)
    assert not result.failures and "no answer in 0.1 s" in result.warnings[0].message


def test_only_a_few_batches_are_out_at_a_time():
    class Counting(Executor):
        def submit(self, function, *arguments):
            sent.append(len(sent) * 16 - len(ended))
            future = Future()
            future.set_result(dict.fromkeys(arguments[0].designs, dispatch.Done(error="no")))
            return future

    sent, ended = [], []
    build_family(samples(*map(str, range(320))), dry_run=True, executor=Counting(), jobs=1, progress=ended.append)
    assert (len(sent), max(sent)) == (20, 16)


def test_a_dask_cluster_gives_the_same_files(run, tmp_path):
    distributed = pytest.importorskip("distributed")
    Path("f.csv").write_text("name,kind,module,teeth\na,spur,2,17\nb,spur,2,3\n")
    settings = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None, "processes": False}
    http = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **settings, **http) as local:
        ran = run("build f.csv --scheduler", local.scheduler_address)
        assert sum(worker.state.executed_count for worker in local.workers.values()) == 1
    assert ran.status == 2 and "b (row 3)" in ran.err and "cluster lost" not in ran.err
    build(Spur(name="a", module=2, teeth=17)).export("alone")
    assert Path("output/a.stl").read_bytes() == Path("alone/a.stl").read_bytes()


def test_a_scheduler_that_dies_leaves_its_samples_to_this_machine(tmp_path):
    pytest.importorskip("distributed")
    (tmp_path / "f.toml").write_text('kind = "spur"\nmodule = 2\nteeth = 20\n[sweep]\nwidth = [4, 5, 6, 7, 8, 9]')
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    settings = {name: value for name, value in os.environ.items() if name != "GEARFORGE_DEBUG"}
    with ExitStack() as stack:

        def start(*words, said=subprocess.DEVNULL):
            process = subprocess.Popen(
                [sys.executable, "-m", *words], cwd=tmp_path, env=settings, stdout=said, stderr=said, text=True
            )
            stack.callback(stack.enter_context(process).kill)
            return process

        def wait_for(pattern, process):
            while not any(path.read_bytes().strip().endswith(b"}") for path in tmp_path.glob(pattern)):
                assert process.poll() is None
                time.sleep(0.01)

        scheduler = start("dask", "scheduler", "--port", "0", "--scheduler-file", "at.json", *local)
        wait_for("at.json", scheduler)
        address = json.loads((tmp_path / "at.json").read_bytes())["address"]
        start("dask", "worker", address, "--no-nanny", "--nthreads", "1", *local)
        with pytest.importorskip("distributed").Client(address, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=120)
        command = start("gearforge", "build", "f.toml", "--scheduler", address, said=subprocess.PIPE)
        wait_for("output/*.json", command)
        scheduler.kill()
        out, err = command.communicate()
    assert command.returncode == 0 and "6 built" in out and len(list(tmp_path.glob("output/*.stl"))) == 6
    (warning,) = err.splitlines()
    assert "the connection to the scheduler was lost" in warning


def test_a_scheduler_that_is_not_there(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_PATIENCE", 0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with (
            pytest.raises(BuildError, match="nothing answers"),
            cluster.cluster(f"127.0.0.1:{unused.getsockname()[1]}"),
        ):
            pass
    with pytest.raises(DesignError, match="tcp://HOST:PORT"), cluster.cluster("127.0.0.1:port"):
        pass
