"""Programs that were written against a release keep working, and its stored results open."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure

from periodicity._engine import sweep as engine
from tests.plot.reading import legend
from tests.released import record

HERE = Path(__file__).parent
FOLDERS = {"ac614ff": HERE, "bfda7ca": HERE / "bfda7ca"}
RELEASED = {name: json.loads((at / "interface.json").read_text()) for name, at in FOLDERS.items()}
SIGNATURES = [(release, name) for release in RELEASED for name in RELEASED[release]["signatures"]]
STATUSES = ["periodic", "periodic", "nearly_periodic", "constant", "aperiodic", "invalid"]


@pytest.fixture(scope="module")
def today():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("sys.stderr.isatty", lambda: False)  # It decides the default of --progress.
        return record.interface()


@pytest.mark.parametrize(("release", "name"), SIGNATURES)
def test_a_signature_has_gained_only_optional_parameters(release, name, today):
    old, new = RELEASED[release]["signatures"][name], today["signatures"][name]
    assert old.items() <= new.items()
    positional = [parameter for parameter in old if old[parameter].startswith("POSITIONAL")]
    assert list(new)[: len(positional)] == positional
    assert [p for p in new.keys() - old.keys() if "inspect._empty" in new[p]] == []


@pytest.mark.parametrize("release", RELEASED)
def test_flags_remain(release, today):
    assert RELEASED[release]["flags"].items() <= today["flags"].items()


@pytest.mark.parametrize("release", RELEASED)
def test_there_is_no_new_result_name_to_clash_with_a_users(release, today):
    released = RELEASED[release]["result names"]
    assert {call: today["result names"][call] for call in released} == released


@pytest.fixture(params=["nc", "zarr"])
def stored(request, tmp_path):
    def load(name, release="ac614ff"):
        folder, options = (
            FOLDERS[release],
            {"decode_timedelta": name in ("dated", "forced", "maps")},
        )
        if request.param == "nc":
            return xr.load_dataset(folder / f"{name}.nc", **options)
        shutil.unpack_archive(folder / f"{name}.zarr.zip", tmp_path / name)
        return xr.load_dataset(tmp_path / name, engine="zarr", **options)

    return load


@pytest.mark.parametrize(("name", "stem"), [("attached", "x_"), ("dated", "all_")])
def test_stored_results_are_those_of_today(name, stem, stored):
    old, new = stored(name), record.results()[name]
    assert old[f"{stem}status"].values.tolist() == STATUSES
    assert (set(old.coords), set(old.data_vars)) == (set(new.coords), set(new.data_vars))
    for key, variable in old.variables.items():
        variable.attrs.pop("dtype", None)  # xarray's own, which its older versions leave in place
        assert variable.attrs.items() <= new[key].attrs.items()
        assert variable.dtype.kind.replace("O", "U") == new[key].dtype.kind
    # The allowance that a nearly periodic run needs is only promised within a factor of 2.
    xr.testing.assert_allclose(old.drop_isel(k=2), new.drop_isel(k=2))


@pytest.mark.parametrize(("name", "periods"), [("attached", [5, 7.3]), ("dated", [10, 14.6])])
def test_stored_results_are_drawn_without_a_new_test(name, periods, stored, monkeypatch):
    monkeypatch.delattr(engine, "Verdicts")
    ax = stored(name).periodicity.plot(ax=Figure().subplots())
    np.testing.assert_allclose(ax.lines[0].get_ydata(), periods, rtol=0.01)


def test_a_new_test_replaces_stored_results(stored):
    out = stored("attached").periodicity.test(prefix="new")
    assert {name for name in out.coords if not name.startswith("new_")} == {"k", "time"}
    assert out.new_x_status.values.tolist() == STATUSES


@pytest.mark.parametrize("name", ["described", "forced", "extrema"])
def test_stored_descriptions_have_the_form_of_todays(name, stored):
    """Their numbers are estimates, which a later version may improve."""
    old, new = stored(name, "bfda7ca"), record.descriptions()[name]
    assert (set(old.coords), set(old.data_vars)) == (set(new.coords), set(new.data_vars))
    for key, variable in old.variables.items():
        variable.attrs.pop("dtype", None)
        assert variable.attrs.items() <= new[key].attrs.items()
        assert variable.dtype.kind.replace("O", "U") == new[key].dtype.kind
        assert variable.sizes == new[key].sizes


@pytest.mark.parametrize(
    ("name", "cycles"),
    [("described", ["1 cycle", "2 cycles"]), ("forced", ["locked 1:1", "locked 2:2"])],
)
def test_stored_descriptions_are_drawn_and_give_transitions(name, cycles, stored):
    runs = stored(name, "bfda7ca")
    ax = runs.periodicity.plot(ax=Figure().subplots())
    assert legend(ax) == ["fixed point", *cycles, "quasiperiodic", "invalid"]
    ax = runs.periodicity.plot(hue="frequency", ax=Figure().subplots())
    assert ax.figure.axes[-1].get_ylabel().startswith("frequency")
    changes = runs.periodicity.transitions("k")
    assert changes.kind.tolist() == ["onset of oscillation", "doubling", "torus"]


@pytest.mark.parametrize("axis", ["days", "dates", "noleap"])
def test_stored_maps_have_their_periods_in_steps_alone_and_beside_todays(axis, stored):
    def own(ds):
        return ds.drop_vars([name for name in ds.variables if not name.startswith((axis, "k"))])

    old = own(stored("maps", "bfda7ca"))
    assert f"{axis}_periodicity_step" not in old.variables
    both = [old]
    if axis != "days":  # Its periods were read as timedeltas, and today's are floats.
        both.append(xr.concat([old.isel(k=[0, 1]), own(record.maps()).isel(k=[2])], "k"))
    for runs in both:
        changes = runs.periodicity.transitions("k")
        assert changes.after.tolist() == ["periodic (period 2)", "periodic (period 4)"]
        assert changes.kind.tolist() == ["doubling", "doubling"]
        ax = runs.periodicity.plot(ax=Figure().subplots())
        assert legend(ax) == ["fixed point", "period 2", "period 4"]


def test_stored_extrema_are_drawn_by_xarray_and_do_not_disturb_a_description(stored):
    last = stored("extrema", "bfda7ca")
    lines = last.x_maxima.plot.line(x="k", ax=Figure().subplots())
    np.testing.assert_allclose([line.get_ydata()[1] for line in lines], [1] * 4, atol=1e-3)
    both = stored("described", "bfda7ca").merge(last)
    assert legend(both.periodicity.plot(ax=Figure().subplots()))[0] == "fixed point"
    assert len(both.periodicity.transitions("k")) == 3
