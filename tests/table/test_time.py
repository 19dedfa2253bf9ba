"""The choice of the time column, dates, and rows added at events."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.filterwarnings("error")


def table(times, form="{!r}"):
    """Write the times beside the number of each row."""
    return "".join(f"{form.format(float(time))} {row}\n" for row, time in enumerate(times))


@pytest.mark.parametrize(
    ("name", "attrs"),
    [("tIMe", {}), ("Time (s)", {"units": "s"}), ("time[ms]", {"units": "ms"})],
)
def test_the_named_column_wins_over_the_first(read, name, attrs):
    run = read(f"step,{name},time step\n1,0,2\n2,2,2\n3,4,2\n")
    assert_array_equal(run.time, [0, 2, 4])
    assert run.time.attrs == attrs
    assert list(run) == ["step", "time step"]


@pytest.mark.parametrize("first", [[1, 3, 2, 4, 1], [5, 5, 5, 5], [4, 3, 2], [0, 1, 1, 1, 1, 1]])
def test_a_first_column_that_does_not_increase_is_data(read, first):
    run = read(table(first))
    assert_array_equal(run.column_1, first)
    assert "time" not in run.coords


def test_an_increasing_column_that_is_alone_is_data(read):
    assert_array_equal(read("x\n1\n2\n3\n").x, [1, 2, 3])


def test_a_sawtooth_is_data_with_a_warning(read):
    with pytest.warns(UserWarning, match="line 21: the first column falls back"):
        assert read(table(np.arange(100) % 20)).column_1.size == 100


@pytest.mark.parametrize("first", ["0,1,2", "10,20,30", "2,1,2", "0.1,0.2,0.7"])
def test_a_column_named_t_is_the_time_wherever_it_stands(read, first):
    rows = "".join(f"{cell},{i / 2}\n" for i, cell in enumerate(first.split(",")))
    assert_array_equal(read("x,t\n" + rows).time, [0, 0.5, 1])


@pytest.mark.parametrize("name", ["t [s]", "Time_s", "sim time", "timestamp", "flow-time"])
def test_a_counter_does_not_hide_a_time_by_another_name(read, name):
    run = read(f"Time Step,cpu time,{name},x\n1,3,0,1\n2,7,0.5,2\n")
    assert_array_equal(run.time, [0, 0.5])
    assert_array_equal(run["Time Step"], [1, 2])
    assert run.time.attrs == ({"units": "s"} if name == "t [s]" else {})
    assert_array_equal(read(f"{name},total time,x\n0,1,1\n1,2,2\n").time, [0, 1])


def test_a_counter_does_not_hide_dates(read):
    run = read(",day,x\n0,2024-01-01,1\n1,2024-01-02,2\n")
    assert_array_equal(run.time, pd.date_range("2024", periods=2))


@pytest.mark.parametrize(
    ("header", "second"), [("step,wall time", 1), ("year,total time", 1), ("tau,total time", 0.5)]
)
def test_a_time_that_is_passed_over_is_reported(read, header, second):
    with pytest.warns(UserWarning, match="time' was not taken as the time"):
        assert_array_equal(read(f"{header},x\n0,3,1\n{second},7,2\n").time, [0, second])


def test_long_integers_keep_their_digits(read):
    stamps = 1_700_000_000_000_000_000 + 100 * np.arange(40)
    run = read("".join(f"{stamp},{i % 4}\n" for i, stamp in enumerate(stamps)))
    assert run.time.values.tolist() == stamps.tolist()
    assert run.periodicity.classify().column_2_period == 400


def test_times_with_too_few_digits_get_their_remedy(read):
    text = "time x\n" + table(np.arange(300) * 0.008, "{:.2f}")
    with pytest.warns(UserWarning, match="dropped 60 of 300 .* too few digits.* time=False"):
        read(text)
    assert read(text, time=False).x.size == 300


def test_choosing_the_time(read):
    text = "time,tau,x\n0,10,1\n1,20,2\n2,30,1\n"
    run = read(text, time="TAU")
    assert_array_equal(run.time, [10, 20, 30])
    assert_array_equal(run.time_2, [0, 1, 2])
    assert list(read(text, time=False).variables) == ["time_2", "tau", "x"]
    with pytest.raises(ValueError, match=r"no column is named 't'.* 'time', 'tau', 'x'"):
        read(text, time="t")
    with pytest.raises(TypeError, match="time=0"):
        read(text, time=0)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize(
    "form",
    ["%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%MZ", "%Y/%m/%d %H:%M", "%d.%m.%Y %H:%M", "%m/%d/%Y %H:%M"],
)
def test_dates(read, separator, form):
    dates = pd.date_range("2024-01-11", periods=12, freq="6h")
    run = read("".join(f"{date:{form}}{separator}1.5\n" for date in dates))
    assert_array_equal(run.time, dates)
    assert_array_equal(run.column_2, [1.5] * 12)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["2024-01", "2024-02", "2024-03"], np.arange("2024-01", "2024-04", dtype="M8[M]")),
        (["12/01/2024", "13/01/2024"], np.array(["2024-01-12", "2024-01-13"], "M8[D]")),
        (["Jan 5, 2024", "Jan 6, 2024"], np.array(["2024-01-05", "2024-01-06"], "M8[D]")),
        (["05-Jan-2024", "06-Jan-2024"], np.array(["2024-01-05", "2024-01-06"], "M8[D]")),
        (
            ["2024-03-31 01:00+01:00", "2024-03-31 03:00+02:00"],
            np.array(["2024-03-31T00", "2024-03-31T01"], "M8[h]"),
        ),
        (
            ["1/13/2024 12:00 AM", "1/13/2024 1:00 PM"],
            np.array(["2024-01-13T00", "2024-01-13T13"], "M8[h]"),
        ),
        (["0 days 23:00:00", "1 days 00:00:00"], np.array([23, 24], "m8[h]")),
        (["0:00:59,5", "0:01:00"], np.array([59500, 60000], "m8[ms]")),
    ],
)
def test_other_times_in_any_column(read, cells, expected):
    assert_array_equal(read("x;when\n" + "".join(f"1;{cell}\n" for cell in cells)).time, expected)


def test_of_a_repeated_stamp_the_last_row_is_kept(read):
    with pytest.warns(UserWarning, match="dropped 2 of 6 rows.* line 2") as caught:
        run = read(table([0, 1, 1, 2, 3, 3]))
    assert_array_equal(run.time, [0, 1, 2, 3])
    assert_array_equal(run.column_2, [0, 2, 3, 5])
    assert caught[0].filename.endswith("conftest.py")


def test_repeated_dates(read):
    with pytest.warns(UserWarning, match="dropped 1 of 5"):
        run = read("".join(f"2024-{month:02}-01,{i}\n" for i, month in enumerate([1, 2, 2, 3, 4])))
    assert_array_equal(run.column_2, [0, 2, 3, 4])


@pytest.mark.parametrize("step", [1e-11, 0.03125, 1 / 3, 5e7])
@pytest.mark.parametrize(("count", "copies"), [(1, 1), (40, 1), (40, 2), (900, 2)])
@pytest.mark.parametrize("form", ["{!r}", "{:.6g}"])
def test_rows_at_events_are_dropped(read, step, count, copies, form):
    rng = np.random.default_rng(count)
    grid = np.arange(500.0)
    events = rng.integers(0, 499, count) + rng.choice([0.01, 0.15, 0.5, 0.9, 0.99], count)
    times = np.sort(np.concatenate([grid, *[events] * copies]))
    with pytest.warns(UserWarning, match=f"dropped {count * copies} of"):
        run = read("time x\n" + table(times * step, form))
    assert_array_equal(times[run.x.values.astype(int)], grid)
    assert_allclose(run.time, grid * step, rtol=1e-5)


def test_events_that_shorten_nearly_every_step_a_little(read):
    grid = np.arange(100.0)
    events = np.delete(grid[:-1], np.s_[::20]) + 0.85
    with pytest.warns(UserWarning, match=f"dropped {2 * events.size} of"):
        assert_array_equal(read(table(np.sort(np.r_[grid, events, events]))).time, grid)


def test_events_before_and_after_the_grid(read):
    with pytest.warns(UserWarning, match="dropped 2 of"):
        assert_array_equal(read(table([0.6, 1, 2, 3, 4, 5, 5.3])).time, [1, 2, 3, 4, 5])


@pytest.mark.parametrize(
    "times",
    [
        np.delete(np.arange(101), 51),
        np.delete(np.arange(101), [11, 31, 32]),
        np.sort(np.r_[np.delete(np.arange(101), 51), 7.5, 7.5]),
        np.r_[0:60, 55:100],
        np.cumsum(np.random.default_rng(0).uniform(0.1, 1, 200)) * 1e-11,
        np.cumsum(np.random.default_rng(0).uniform(0.1, 5, 200).clip(max=1)),
        np.geomspace(1, 1e6, 50),
    ],
    ids=["gap", "gaps", "gap and event", "restart", "adaptive", "capped steps", "logarithmic"],
)
def test_without_a_complete_grid_every_row_stays(read, times):
    assert_array_equal(read(table(times)).time, times)


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", "   "])
@pytest.mark.parametrize("step", ["1h", "25h"])
@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Date|Time|x", "%Y-%m-%d|%H:%M:%S|1.5"),
        ("DATE|TIME|x", "%d.%m.%Y|%H:%M|1.5"),
        ("Date|Time|x", "%m/%d/%Y|%I:%M:%S %p|1.5"),
        ("clock|x|day", "%H:%M:%S|1.5|%Y-%m-%d"),
        ("", "%Y-%m-%d|%H:%M|1.5"),
    ],
)
def test_a_date_and_a_time_of_day_are_combined(read, separator, step, header, form):
    dates = pd.date_range("2024-01-12", periods=26, freq=step)
    run = read("\n".join([header, *dates.strftime(form)]).replace("|", separator))
    assert_array_equal(run.time, dates)
    assert_array_equal(run.to_dataarray(), [[1.5] * 26])
    assert "x" in run or not header


def test_a_date_that_is_asked_for_stands_alone_if_it_can(read):
    text = "day,sunrise,x\n2024-03-01,07:02,1\n2024-03-02,07:00,2\n"
    assert_array_equal(read(text, time="day").time, pd.date_range("2024-03-01", periods=2))
    assert read(text, time="sunrise").time[0] == np.datetime64("2024-03-01T07:02")
    one_day = read(text.replace("02,07:00", "01,08:00"), time="day")
    assert one_day.time[1] == np.datetime64("2024-03-01T08:00")
    with pytest.raises(ValueError, match="line 3: cannot read"):
        read(text.replace("07:00", ""))


@pytest.mark.parametrize(
    ("name", "times"), [("time_left", -np.arange(9)), ("t", np.arange(9) // 3)]
)
def test_a_time_that_counts_down_or_serves_several_series_is_reported(read, name, times):
    with pytest.warns(UserWarning, match=f"'{name}' was not taken as the time"):
        read(f"{name} x\n" + table(times))


@pytest.mark.parametrize("name", ["t", "time"])
def test_a_time_may_descend_and_have_events(read, name):
    with pytest.warns(UserWarning, match="dropped 2 of 11"):
        run = read(f"{name} x\n" + table([0, -1, -2, -2.3, -2.3, -3, -4, -5, -6, -7, -8]))
    assert_array_equal(run.time, -np.arange(9))
    assert_array_equal(run.x, [0, 1, 2, 5, 6, 7, 8, 9, 10])


@pytest.mark.parametrize("temperature", [np.arange(100) % 50, np.arange(100), np.arange(100) / 7])
def test_a_temperature_beside_the_time(read, temperature):
    run = read("T t\n" + table(300 + temperature))
    assert_array_equal(run.time, np.arange(100))
    assert_array_equal(run["T"], 300 + temperature)


@pytest.mark.parametrize("form", ["%m/%d/%Y %I:%M:%S %p", "%Y-%m-%d %I:%M %p"])
def test_a_twelve_hour_clock_that_starts_at_any_hour(read, form):
    for hour in range(24):
        dates = pd.date_range(f"2024-10-10 {hour}:10", periods=9, freq="11h")
        assert_array_equal(read("".join(f"{date:{form}},1\n" for date in dates)).time, dates)
