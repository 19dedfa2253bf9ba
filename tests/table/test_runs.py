"""Files of several runs, marked or simply appended."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

pytestmark = pytest.mark.filterwarnings("error")

TIME = np.arange(12) / 2


def rows(times, level, separator=" "):
    return "".join(f"{time}{separator}{level}.5\n" for time in times)


@pytest.mark.parametrize("separator", " \t,;")
@pytest.mark.parametrize("header", ["time|x", "# t|x", "tau|x"])
@pytest.mark.parametrize(
    "mark", ["Step Information: R={0}K  (Run: {0}/3)", "Run {0}", "# run {0}", "", "\n"]
)
def test_marked_runs(read, separator, header, mark):
    body = "".join(f"{mark.format(k)}\n" + rows(TIME, k, separator) for k in (1, 2, 3))
    runs = read(f"{header.replace('|', separator)}\n{body}The end of it all\n")
    assert runs.x.dims == ("run", "time")
    assert_array_equal(runs.run, [1, 2, 3])
    assert_array_equal(runs.time, TIME)
    assert_array_equal(runs.x, np.repeat([[1.5], [2.5], [3.5]], 12, axis=1))


@pytest.mark.parametrize("header", ["time x\n", '"Lift"\n"Flow Time" "x"\n', "# t x\n"])
def test_a_repeated_header_marks_a_run(read, header):
    assert_array_equal(read(header + rows(TIME, 1) + header + rows(TIME, 2)).x[:, 0], [1.5, 2.5])


def test_settings_become_coordinates(read):
    marks = ["Step: R=-5, C=1n x=1 a=1 (1/2)", "Step: R=2e3, C=2n x=2 a=1 (2/2)"]
    runs = read("# dt=0.5\ntime x\n" + "".join(f"{mark}\n" + rows(TIME, 1) for mark in marks))
    assert {name: runs[name].values.tolist() for name in runs.coords if name != "time"} == {
        "run": [1, 2],
        "R": [-5, 2000],
        "C": ["1n", "2n"],
        "x_2": [1, 2],
        "a": [1, 1],
    }


@pytest.mark.parametrize("header", ["time x\n", '"Flow Time" "x"\n', "tau x\n"])
def test_appended_runs_are_split_on_request(read, header):
    text = header + rows(TIME[:9], 1) + rows(TIME, 2)
    runs = read(text, runs=True)
    assert_array_equal(runs.time, TIME)
    assert_array_equal(runs.x, [[1.5] * 9 + [np.nan] * 3, [2.5] * 12])
    with pytest.warns(UserWarning, match="line 11: .*runs=True"):
        assert read(text).x.shape == (21,)


def test_one_run_has_the_dimension_on_request(read):
    runs = read("time run\n" + rows(TIME, 1), runs=True)
    assert runs.run_2.shape == (1, 12)


def test_a_restart_from_a_checkpoint_is_no_new_run(read):
    text = "# time x\n" + rows(TIME[:9], 1) + "# time x\n" + rows(TIME[2:], 1)
    assert read(text).x.shape == (19,)
    assert read(text, runs=True).x.shape == (2, 10)


def test_blank_lines_between_all_rows_mark_nothing(read):
    with pytest.warns(UserWarning, match="the time starts again"):
        assert "run" not in read(("time x\n" + 2 * rows(TIME, 1)).replace("\n", "\n\n")).dims


def test_runs_with_their_own_times_are_not_tested_as_if_even(read):
    runs = read("time x\ns V\n" + rows([0, 1, 3, 7], 1) + "Next\n" + rows([0, 2, 3], 2))
    assert_array_equal(runs.time, [[0, 1, 3, 7], [0, 2, 3, np.nan]])
    assert (runs.time.units, runs.x.units) == ("s", "V")
    with pytest.raises(ValueError, match="coordinate 'time' has the dimensions"):
        runs.periodicity.test()


def test_events_are_dropped_in_each_run(read):
    with pytest.warns(UserWarning, match="dropped 2 of 26"):
        runs = read("\n".join(rows(np.sort([*TIME, event]), 1) for event in (1.2, 3.3)))
    assert_array_equal(runs.time, TIME)


def test_runs_without_a_time(read):
    text = "x,note\n3,a\n1,b\n2,c\nx,note\n5,d\n4,e\n"
    runs = read(text, runs=True)
    assert_array_equal(runs.x, [[3, 1, 2], [5, 4, np.nan]])
    assert_array_equal(runs.note[1], ["d", "e", ""])


def test_runs_of_dates(read):
    days = pd.date_range("2024", periods=4)
    runs = read("day,x\n" + rows(days, 1, ",") + "\n" + rows(days[::2], 2, ","))
    assert_array_equal(runs.time[1], np.array([*days[::2].values, "NaT", "NaT"], days.dtype))


@pytest.mark.parametrize("between", [",", ", ", ";", " "])
def test_settings_end_where_the_next_begins(read, between):
    marks = (between.join([f"a={k}", f"b={k},5", f"c=p{k}"]) for k in (1, 2))
    runs = read("time x\n" + "".join(f"# {mark}\n" + rows(TIME, 1) for mark in marks))
    assert [runs[name].values.tolist() for name in "abc"] == [[1, 2], [1.5, 2.5], ["p1", "p2"]]


@pytest.mark.parametrize("times", [-TIME, TIME[::-1], pd.date_range("2024", periods=12)[::-1]])
@pytest.mark.parametrize("mark", ["# saved\n", "\n"])
def test_a_time_that_descends(read, times, mark):
    one = rows(times[:5], 1, ",") + mark + rows(times[5:], 1, ",")
    assert_array_equal(read("time,x\n" + one).time, times)
    for runs in read("time,x\n" + one + mark + one), read("time,x\n" + 2 * one, runs=True):
        assert runs.x.shape == (2, 12)
        assert_array_equal(runs.time, times)
