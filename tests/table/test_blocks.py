"""A table is found wherever it stands in a text."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

pytestmark = pytest.mark.filterwarnings("error")

OPENING = """\
Particle solver, built 2 May 2024
  12 by 12 by 4 cells
  864 atoms
Memory per rank (min/avg/max) = 2.5 | 2.5 | 2.5 MB
"""
CLOSING = """\
Finished after 0.31 s on 2 cores

98.5% of the time in 2 threads
Section | least | mean | most
-----------------------------
Forces  | 0.21 | 0.22 | 0.23
Counts: 1 0 0 0 1
Ghosts: 20 30
"""


def rows(steps, width=3, separator=" "):
    return "".join(separator.join([f"{k}", *[f"{k % 4}.5"] * (width - 1)]) + "\n" for k in steps)


def assert_holds(run, steps, name="x"):
    assert_array_equal(run.time, steps)
    assert_array_equal(run[name], np.array(steps) % 4 + 0.5)


@pytest.mark.parametrize("separator", " \t,;")
@pytest.mark.parametrize(
    "preamble", ["40", "1\n0|0|0", "3\n7|0|1\n8|0|1\n0|0|1", "40|0.5", "9|8|7|6|5", "9|8|7|6\n2"]
)
def test_a_preamble_of_numbers_above_unnamed_rows(read, separator, preamble):
    text = preamble.replace("|", separator) + "\n" + rows(range(1, 41), 4, separator)
    count = preamble.count("\n") + 1
    with pytest.warns(
        UserWarning, match=rf"line 1: skipped {count} line\(s\) of numbers"
    ) as caught:
        assert_holds(read(text), range(1, 41), "column_2")
    assert len(caught) == 1


def test_a_preamble_that_a_restart_writes_again(read):
    with pytest.warns(UserWarning, match=r"skipped 4 line\(s\) of numbers"):
        run = read("1\n5 0\n" + rows(range(20)) + "1\n5 0\n" + rows(range(20, 40)))
    assert_holds(run, range(40), "column_2")


@pytest.mark.parametrize("preamble", ["2\n5 0", "1 2 3 4 5\n6 7 8 9 0", "Sizes\n40 3"])
def test_a_few_numbers_above_the_names_need_no_warning(read, preamble):
    assert_holds(read(f"{preamble}\ntau x y\n" + rows(range(40))), range(40))


@pytest.mark.parametrize(
    "head",
    [
        "64 64 0.5\ntau x y\n",
        "nx ny dt\n64 64 0.5\ntau x y\n",
        "# nx ny dt\n64 64 0.5\n# time x y\n",
        "# t x y\n40\n",
        "a b c\n" + "7 1 2\n3 4 5\n" * 50 + "time x y\n",
        "Nodes\n" + "7 1\n3 4\n" * 50 + "time x y\n",
        "7 1 2 3 4 5\n" * 100 + "Step x y\n",
    ],
)
def test_other_numbers_are_reported(read, head):
    with pytest.warns(UserWarning, match="of numbers outside the table"):
        assert_holds(read(head + rows(range(40))), range(40))


@pytest.mark.parametrize("first", [1, 2, 30])
@pytest.mark.parametrize("repeats", [1, 60])
def test_the_blocks_of_a_log_are_joined(read, first, repeats):
    blocks = (rows(steps) for steps in (range(first), range(first, 35), range(35, 40)))
    text = "".join(f"{OPENING * repeats}Step x y\n{block}{CLOSING * repeats}" for block in blocks)
    assert_holds(read(text), range(40))


def test_a_block_that_repeats_the_last_step(read):
    with pytest.warns(UserWarning, match="dropped 1 of 41 rows"):
        run = read(f"Step x y\n{rows(range(21))}{CLOSING}Step   x   y\n{rows(range(20, 40))}")
    assert_holds(run, range(40))


def test_blocks_that_start_again_are_runs(read):
    runs = read("".join(f"{OPENING}k = {k}\nStep x y\n{rows(range(9))}{CLOSING}" for k in (3, 5)))
    assert_array_equal(runs.k, [3, 5])
    assert_holds(runs.isel(run=1), range(9))


@pytest.mark.parametrize("place", [1, 2, 20, 39])
@pytest.mark.parametrize(
    "message",
    ["Oops", "Bond too long", "Time step reduced", "WARNING: 2 lost", "100 steps are done"],
)
def test_a_message_between_rows_is_reported(read, place, message):
    with pytest.warns(UserWarning, match=f"line {place + 2}: skipped 1 .* text .*'{message}'"):
        run = read(f"Step x y\n{rows(range(place))}{message}\n{rows(range(place, 40))}")
    assert_holds(run, range(40))


def test_a_message_below_every_row(read):
    with pytest.warns(UserWarning, match=r"skipped 39 line\(s\) of text"):
        run = read("t x y\n" + rows(range(40)).replace("\n", "\nsolved in 3 iterations\n"))
    assert_holds(run, range(40))


@pytest.mark.parametrize("other", ["Step u v", "Step x y z", "Step x"])
@pytest.mark.parametrize("start", [0, 8])
def test_of_tables_with_different_columns_the_longest_is_read(read, other, start):
    short = f"{other}\n{rows(range(8), len(other.split()))}{CLOSING}"
    long = f"Step x y\n{rows(range(start, 40))}{CLOSING}"
    for text in short + long, long + short:
        with pytest.warns(UserWarning, match=r"skipped 8 line\(s\) of numbers outside the table"):
            run = read(text)
        assert list(run) == ["x", "y"]
        assert_holds(run, range(start, 40))


@pytest.mark.parametrize("totals", ["-6.5 -6.5 -6.5", "1000 2 3"])
def test_totals_that_look_like_a_row_are_none(read, totals):
    text = f"Step x y\n{rows(range(20))}The totals are now:\n{totals}\n"
    with pytest.warns(UserWarning, match=r"line 23: skipped 1 line\(s\) of numbers"):
        assert_holds(read(f"{text}Step x y\n{rows(range(20, 40))}"), range(40))


def test_a_comment_that_fits_the_columns_opens_no_table(read):
    run = read("x y z\n3 1 2\n1 2 3\n2 0 1\n# time step reduced\n-9 1 1\n4 1 1\n5 1 1\n")
    assert_array_equal(run.x, [3, 1, 2, -9, 4, 5])


def test_a_row_without_values_may_follow_a_comment(read):
    run = read("label,x\na,1.5\nb,2.5\n# saved\nc,NA\nd,0.5\n")
    assert_array_equal(run.x, [1.5, 2.5, np.nan, 0.5])


def test_blocks_of_dates(read):
    days = [f"{day}T12:00 1.5\n" for day in np.arange("2024-01", "2024-03", dtype="M8[D]")]
    early, rest = "".join(days[:3]), "".join(days[3:])
    assert read(f"day x\n{early}# time out\n{rest}").x.shape == (60,)
    assert read(f"day x\n{early}Next run\n{early}{rest}").x.shape == (2, 60)
    with pytest.warns(UserWarning, match=r"line 2: skipped 3 line\(s\) of numbers"):
        assert read(f"day u\n{early}time x\n{rest}").x.shape == (57,)


def labelled(count, separator=" "):
    return "".join(f"p{k}{separator}{k % 4}.5\n" for k in range(count))


@pytest.mark.parametrize("separator", " ,")
@pytest.mark.parametrize("count", [6, 20, 90])
@pytest.mark.parametrize(
    "preamble",
    [
        "1\n2",
        "100\n2024-01-05",
        "2024-01-05\n2024-01-06",
        "1 2 3\n4 5 6",
        "1\n2\n3\n4\n5",
        "2024 run 5\n2024 run 6",
        "Station\n1990\n2020",
    ],
)
def test_labelled_rows_below_a_few_numbers(read, preamble, count, separator):
    run = read(f"{preamble}\nname{separator}x\n{labelled(count, separator)}")
    assert_array_equal(run.x, np.arange(count) % 4 + 0.5)


def test_labelled_rows_without_names_below_a_few_numbers(read):
    with pytest.warns(UserWarning, match=r"line 1: skipped 2 line\(s\) of numbers"):
        run = read("100\n200\n" + labelled(12, ","))
    assert_array_equal(run.column_2, np.arange(12) % 4 + 0.5)


@pytest.mark.parametrize("names", ["Step", "tau"])
def test_long_lists_of_settings_hide_no_table(read, names):
    settings = "The settings\n" + labelled(60)
    text = f"{settings}{names} x y\n{rows(range(12))}"
    assert_holds(read(text), range(12))
    with pytest.warns(UserWarning, match=r"skipped 60 line\(s\) of numbers"):
        assert_holds(read(text + settings), range(12))


def test_a_table_of_parameters_hides_no_shorter_table_below_it(read):
    parameters = "name value least most\n" + "rate 1.5 0 9\n" * 15
    assert_holds(read(f"{parameters}tau x\n{rows(range(6), 2)}"), range(6))


def test_a_few_times_hide_no_labelled_rows_below_them(read):
    run = read(f"time u v\n{rows(range(3))}name x\n{labelled(12)}")
    assert_array_equal(run.x, np.arange(12) % 4 + 0.5)


def test_labelled_rows_between_settings_and_numbers(read):
    table = "".join(f"p{k},{k},{k % 4}.5\n" for k in range(12))
    run = read(f"{labelled(25, ',')}name,time,x\n{table}")
    assert_holds(run, range(12))
    with pytest.warns(UserWarning, match=r"line 15: skipped 2 line\(s\) of numbers"):
        assert_holds(read(f"name,time,x\n{table}End\n12\n13\n"), range(12))


def test_a_count_of_iterations_hides_no_longer_table_below_it(read):
    with pytest.warns(UserWarning, match=r"line 2: skipped 30 line\(s\) of numbers"):
        run = read(f"iter error\n{rows(range(30), 2)}Converged\nyear x y\n{rows(range(40))}")
    assert_holds(run, range(40))


@pytest.mark.parametrize(
    "numbers", ["5 0 0\n0 5 0\n0 0 5\n", "90 90 90\n", "100 1 2\n200 1 2\n300 2 3\n"]
)
@pytest.mark.parametrize(
    "form",
    [
        "Box\n{numbers}tau x y\n{rows}",
        "# Box\n{numbers}# tau x y\n{rows}",
        "tau x y\n{rows}Box\n{numbers}",
    ],
)
def test_a_few_lines_that_do_not_fit_the_time_are_no_rows(read, form, numbers):
    with pytest.warns(UserWarning, match="of numbers outside the table"):
        assert_holds(read(form.format(numbers=numbers, rows=rows(range(40)))), range(40))


def test_a_few_rows_that_fit_the_time_are_kept(read):
    assert read(f"t x y\n{rows(range(40))}Next run\n{rows(range(1, 4))}").sizes["run"] == 2
    steps = [0, *range(100, 140), 900]
    text = f"# tau x y\n{rows([0])}# fast\n{rows(steps[1:-1])}# slow\n{rows([900])}"
    assert_holds(read(text), steps)


def test_a_message_about_the_time_opens_no_table(read):
    with pytest.warns(UserWarning, match="line 22: skipped 1 .* text"):
        run = read(f"tau x y\n{rows(range(20))}Time step reduced\n{rows(range(20, 40))}")
    assert_holds(run, range(40))


def test_a_lone_first_row_stays_with_its_names(read):
    with pytest.warns(UserWarning, match="line 3: skipped 1 .* text"):
        run = read(f"t x y\n{rows([0])}Solver has started\n{rows(range(5, 40))}")
    assert_holds(run, [0, *range(5, 40)])


def test_a_run_of_one_row_is_reported(read):
    with pytest.warns(UserWarning, match="line 43: this one row was read as a run"):
        read(f"t x y\n{rows(range(40))}Final position:\n0 1.5 2.5\n")


@pytest.mark.parametrize("first", ["Starting the run... 0 0.5 0.5", "0 0.5 0.5 initial"])
def test_a_first_row_with_text_in_it_is_reported(read, first):
    with pytest.warns(UserWarning, match="line 2: .* may be a row"):
        assert_holds(read(f"t x y\n{first}\n{rows(range(1, 40))}"), range(1, 40))


@pytest.mark.parametrize(
    "text", ["x\nNA\nNA\n1\n2\n", "y,x\nNA,NA\nNA,NA\n3,1\n1,2\n", "n,x\na,\nb,\nc,1\nd,2\n"]
)
def test_first_rows_without_values_are_no_names(read, text):
    assert_array_equal(read(text).x, [np.nan, np.nan, 1, 2])


def test_sodium_is_a_name(read):
    assert_array_equal(read("Blood\nNa\n3\n1\n2\n").Na, [3, 1, 2])


@pytest.mark.parametrize("names", ["", "tag x\n"])
def test_alternating_messages_are_reported(read, names):
    with pytest.warns(UserWarning, match="begin with different words"):
        read(names + "Energy: 5.5\nLoad: 0.3\n" * 20)
