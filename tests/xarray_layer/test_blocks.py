import os
import signal
import subprocess
import sys
import time
import tracemalloc

import dask
import dask.array
import distributed
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from periodicity._engine import sweep as engine
from periodicity._engine import threads
from periodicity._xarray import blocks
from tests.effort import THOROUGH, crossed, only_if_thorough
from tests.xarray_layer.sweeps import N, sine, sweep


class CountingScheduler:
    computes = 0

    def __call__(self, graph, keys, **kwargs):
        self.computes += 1
        return dask.get(graph, keys, **kwargs)


@pytest.fixture
def scheduler():
    counting = CountingScheduler()
    with dask.config.set(scheduler=counting):
        yield counting


@pytest.fixture
def settings_used(monkeypatch):
    used, verdicts = [], engine.Verdicts

    def spy(parts, sweep_ndim, settings):
        used.append(settings)
        return verdicts(parts, sweep_ndim, settings)

    monkeypatch.setattr(engine, "Verdicts", spy)
    return used


def counting_reads(ds, reads):
    def read(block):
        reads.append(block.shape)
        return block

    return ds.map(lambda v: v.copy(data=v.data.map_blocks(read, meta=np.empty((0, 0)))))


@crossed(
    3,
    method=["test", "classify", "fold"],
    chunks=[{"k": 2}, {"time": 170}, {"k": 4, "time": 250}],
    options=[{}, {"joint": True, "transient": "auto"}, {"joint": "k"}],
)
def test_lazy_results_are_those_of_data_in_memory(method, chunks, options, scheduler):
    ds = sweep().assign_coords(time=pd.date_range("2000", periods=N))
    ds = ds.isel(k=[0, 3]) if options.get("joint") == "k" else ds
    lazy = ds.chunk(chunks)
    out = getattr(lazy.periodicity, method)(sigma=1e-5 * lazy.std("time"), **options)
    assert scheduler.computes == 0
    expected = getattr(ds.periodicity, method)(sigma=1e-5 * ds.std("time"), **options)
    computed = out.compute()
    assert {n: v.dtype for n, v in out.variables.items()} == {
        n: v.dtype for n, v in computed.variables.items()
    }
    xr.testing.assert_allclose(computed, expected, rtol=1e-12, atol=0)


def test_members_with_different_chunks_and_dimensions():
    ds = sweep().assign(drive=sine(20)).expand_dims(run=2).assign(mean=sine(10))
    mixed = ds.assign(x=ds.x.chunk(k=4, time=100), y=ds.y.T.chunk(k=3))
    results = mixed.periodicity.classify(joint=True)
    xr.testing.assert_identical(results.compute(), ds.periodicity.classify(joint=True))


def test_masked_blocks():
    values = np.ma.masked_array(np.tile(np.arange(100) % 5, (2, 1)))
    values[1, 50] = np.ma.masked
    array = xr.DataArray(dask.array.from_array(values, (1, 100), asarray=False), dims=("k", "time"))
    assert array.periodicity.classify().status.values.tolist() == ["periodic", "invalid"]


@pytest.mark.parametrize("tree", [False, True])
def test_compute_reads_the_data_once_and_leaves_it_lazy(scheduler, tree):
    reads = []
    ds = counting_reads(sweep().chunk(k=3, time=300), reads)
    obj = xr.DataTree.from_dict({"a": ds, "b": ds}) if tree else ds
    out = obj.periodicity.test(compute=True)
    out = out["b"].to_dataset() if tree else out
    assert out.x.chunks == ds.x.chunks
    assert all(isinstance(coord.data, np.ndarray) for coord in out.coords.values())
    assert (scheduler.computes, len(reads)) == (1, 8)
    xr.testing.assert_identical(out.x_period, sweep().periodicity.test().x_period)


@pytest.mark.parametrize("writer", ["to_netcdf", "to_zarr"])
@pytest.mark.filterwarnings("ignore:Consolidated metadata", "ignore:.*Zarr V3 specification")
def test_writing_lazy_results_reads_the_data_once(writer, tmp_path):
    reads = []
    results = counting_reads(sweep().chunk(k=3), reads).periodicity.classify()
    getattr(results, writer)(tmp_path / "results")
    assert len(reads) == 4


@pytest.mark.parametrize("joint", [False, "node"])
@pytest.mark.parametrize("steps", [100, 2000])
def test_chunks_along_time_do_not_collapse(joint, steps, scheduler):
    zeros = dask.array.zeros((20_000, 50, 40, 4), chunks=(steps, -1, -1, -1))
    results = xr.DataArray(zeros, dims=("time", "a", "b", "node")).periodicity.classify(joint=joint)
    series = np.prod(results.period.data.chunksize) * (4 if joint else 1)
    limit = max(steps * 8000 * 8, blocks.SMALLEST_BLOCK)
    assert limit / 4 < series * 20_000 * 8 <= limit
    assert scheduler.computes == 0


def test_rechunking_heeds_the_configured_chunk_size():
    with dask.config.set({"array.chunk-size": "10kB"}):
        assert sweep().chunk(time=10).periodicity.classify().chunks["k"] == (2, 2, 2)
        assert sweep().chunk(k=5).periodicity.classify().chunks["k"] == (5, 1)


def test_tasks_use_one_thread_and_show_no_bar(settings_used, capsys):
    ds = sweep().chunk(k=3)
    ds.periodicity.test(compute=True, progress=True)
    dask.delayed(lambda: sweep().periodicity.test(progress=True))().compute()
    assert {settings.workers for settings in settings_used} == {1}
    assert capsys.readouterr().err == ""
    ds.periodicity.test(compute=True, workers=2)
    assert settings_used[-1].workers == 2
    sweep().periodicity.test()
    assert settings_used[-1].workers is None


def test_one_import_gives_the_whole_interface_without_dask_or_matplotlib():
    script = """
from importlib.machinery import PathFinder
absent, find = {"dask", "distributed", "matplotlib", "pint", "cftime"}, PathFinder.find_spec
PathFinder.find_spec = lambda name, *where: None if name in absent else find(name, *where)
import numpy as np, xarray as xr, periodicity
periodicity.compat.periodicitytest, periodicity.examples.fitzhugh_nagumo
x = xr.DataArray(np.arange(100) % 5, dims="time")
print(x.periodicity.test(compute=True).period.item(), x.periodicity.fold().size)
x.periodicity.plot()
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout == "5.0 256\n"
    assert "ImportError: plotting needs matplotlib" in run.stderr


class TestFiles:
    @pytest.fixture(autouse=True)
    def small_slabs(self, monkeypatch):
        monkeypatch.setattr(blocks, "SMALLEST_BLOCK", 1)

    @crossed(
        2,
        engine=["netcdf4", "h5netcdf", "scipy"],
        order=[("run", "k", "time"), ("time", "k", "run")],
    )
    def test_a_file_is_read_in_slabs_and_not_cached(self, engine, order, tmp_path):
        ds = sweep().expand_dims(run=120).transpose(*order)
        ds.to_netcdf(tmp_path / "sweep.nc", engine=engine)
        options = {"joint": True, "sigma": 1e-6 * ds.k}
        expected = ds.periodicity.classify(**options)
        with xr.open_dataset(tmp_path / "sweep.nc", engine=engine) as opened:
            tracemalloc.start()
            out = opened.periodicity.test(**options)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            assert peak < ds.nbytes / 4
            assert not (opened.x.variable._in_memory or out.x.variable._in_memory)
            for name in expected:
                xr.testing.assert_identical(out[name].variable, expected[name].variable)

    def test_one_series_a_fold_and_a_lazy_allowance(self, tmp_path, capsys):
        ds = sweep().assign(drive=sine(20))
        ds.to_netcdf(tmp_path / "sweep.nc")
        with xr.open_dataset(tmp_path / "sweep.nc") as opened:
            results = opened.periodicity.classify(progress=True)
            assert capsys.readouterr().err.count("\n") == 1
            xr.testing.assert_identical(results, ds.periodicity.classify())
            xr.testing.assert_identical(opened.periodicity.fold(), ds.periodicity.fold())
            sigma = xr.DataArray(np.full(6, 1e-6), dims="k").chunk(2)
            assert opened.periodicity.classify(sigma=sigma).x_period.compute()[0] == 5
            assert not any(v.variable._in_memory for v in opened.data_vars.values())


class TestCluster:
    PATIENCE = "300s"  # On a busy machine, starting a process can outlast dask's time-outs.

    @pytest.fixture(scope="class")
    @classmethod
    def cluster_client(cls, tmp_path_factory):
        timeouts = {"connect": cls.PATIENCE, "tcp": cls.PATIENCE}
        with (
            dask.config.set({f"distributed.comm.timeouts.{k}": v for k, v in timeouts.items()}),
            distributed.LocalCluster(
                n_workers=2,
                threads_per_worker=1,
                # New processes take seconds to import. Over TCP, the tasks are pickled either way.
                processes=THOROUGH,
                protocol="tcp://",
                memory_limit=0,
                death_timeout=cls.PATIENCE,
                local_directory=str(tmp_path_factory.mktemp("workers")),
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            ) as cluster,
            distributed.Client(cluster) as client,
        ):
            yield client

    @pytest.fixture
    def client(self, cluster_client):
        yield cluster_client
        # A worker that is still being restarted would race with the next test or with closing.
        cluster_client.wait_for_workers(2, self.PATIENCE)

    def test_workers_start_no_more_threads(self, client, monkeypatch):
        # This undoes `watch` afterwards, if the workers share this process.
        monkeypatch.setattr(threads, "_batch_size", threads._batch_size)

        def watch():
            from periodicity._engine import threads

            sizes, batch_size = [0], threads._batch_size

            def recording(size, samples_each, count):
                sizes.append(count)
                return batch_size(size, samples_each, count)

            threads._batch_size = recording
            distributed.test_pool_sizes = sizes

        def most_threads():
            return max(client.run(lambda: max(distributed.test_pool_sizes)).values())

        ds = sweep()[["x"]].expand_dims(run=200)
        expected = ds.periodicity.classify()
        client.run(watch)
        results = ds.chunk(run=100, time=300).periodicity.classify().compute()
        xr.testing.assert_identical(results, expected)
        assert most_threads() == 1
        ds.chunk(run=100).periodicity.classify(workers=2).compute()
        assert most_threads() == 2

    def test_descriptions_and_extrema(self, client):
        def both(ds):
            runs = ds.periodicity.describe(joint=True, forcing=2.5 + 0 * ds.k)
            return runs.merge(ds.periodicity.extrema(count=3))

        xr.testing.assert_identical(both(sweep().chunk(k=3, time=300)).compute(), both(sweep()))

    @only_if_thorough
    def test_a_worker_is_killed_midway(self, client, tmp_path):
        def read(block, block_id=None):
            if block_id == (4, 0, 0) and not (tmp_path / "killed").exists():
                (tmp_path / "killed").touch()
                os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
            time.sleep(0.02)
            return block

        x = sweep().x.expand_dims(run=8)
        lazy = x.chunk(run=1, time=300)
        lazy = lazy.copy(data=lazy.data.map_blocks(read, meta=np.empty((0, 0, 0))))
        before = set(client.run(os.getpid).values())
        out = lazy.periodicity.test(compute=True)
        client.wait_for_workers(2, self.PATIENCE)
        assert len(before - set(client.run(os.getpid).values())) == 1
        xr.testing.assert_identical(out.period, x.periodicity.test().period)
