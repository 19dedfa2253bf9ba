"""A table as people save it gives the same Dataset as a clean one."""

import codecs
import itertools

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

pytestmark = pytest.mark.filterwarnings("error")

CLEAN = "time,x,y\n0,1.5,-2\n0.5,0.25,300\n1,-1.5,4\n1.5,2,0.005\n"
EXPECTED = xr.Dataset(
    {"x": ("time", [1.5, 0.25, -1.5, 2]), "y": ("time", [-2, 300, 4, 0.005])},
    {"time": [0, 0.5, 1, 1.5]},
)
SEPARATORS = [",", ", ", " , ", ",\t", ";", "; ", "\t", "  \t", "\t\t", " ", "    "]

DECORATIONS = {
    "clean": lambda text: text,
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "mixed line ends": lambda text: text.replace("\n", "\r\n", 2),
    "no final line end": str.rstrip,
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n\n"),
    "indented": lambda text: "  " + text.replace("\n", "\n  "),
    "trailing spaces": lambda text: text.replace("\n", " \n"),
    "comments": lambda text: "# a b c\n% 1 2 3\n" + text.replace("\n", "\n# 1,2;3\n"),
    "remarks": lambda text: text.replace("300", "300 # the peak, at last"),
    "title": lambda text: "Results of run 3, final\n\n" + text,
    "title that begins with a number": lambda text: "2024 run 5\n" + text,
    "title that is a date": lambda text: "2024-01-05\n" + text,
    "details": lambda text: "Date,2024-01-01\nTime,12:30\nStep: 0.5\n" + text,
    "names in a comment": lambda text: "# Forces\n# scale : (1 2 3)\n# " + text,
    "names in a comment below a title": lambda text: "My first run\n#" + text,
    "underlined names": lambda text: text.replace("\n", "\n----------\n", 1),
    "closing line": lambda text: text + "End of the simulation\n",
    "closing lines": lambda text: text + "------\n*** Done ***\nSteps: 4\n# Bye\n",
    "a line below the names": lambda text: text.replace("\n", "\nResults\n", 1),
    "names on every page": lambda text: text.replace("300\n", "300\n" + text.split("\n")[0] + "\n"),
    "code fence": lambda text: f"```csv\n{text}```\n",
    "upper case": lambda text: text.replace("time", "TIME"),
    "Fortran": lambda text: text.replace("300", "3D+02").replace("-2", "-2d0"),
    "typographic minus": lambda text: text.replace("-", "−"),
    "byte-order mark": lambda text: "\ufeff" + text,
}


@pytest.mark.parametrize("decorate", DECORATIONS.values(), ids=DECORATIONS)
def test_every_separator_and_decimal_mark(read, decorate):
    for separator, decimal in itertools.product(SEPARATORS, ".,"):
        if decimal not in separator:
            text = decorate(CLEAN.translate({ord(","): separator, ord("."): decimal}))
            assert read(text).identical(EXPECTED), text


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", ",\n").replace("y,", "y"),
        CLEAN.replace("y", "y,"),
        CLEAN + ",,\n,,\n",
        "Title,,\n" + CLEAN,
        CLEAN + ",,The end\n",
        "sep=,\n" + CLEAN,
        ",position,speed\n" + CLEAN,
        "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.split()),
        'time,x,y\n0,"1,5",-2\n"0,5","0,25",300\n1,"-1,5",4\n"1,5",2,"0,005"\n',
        "y,x,Time\n-2,1.5,0\n300,0.25,0.5\n4,-1.5,1\n0.005,2,1.5\n",
        CLEAN.replace("time,x,y", "# time x y"),
        CLEAN.replace(",", " ").replace("time x y", "# time, x, y"),
        CLEAN.replace(",", " ").replace("time x y", "time\tx\ty"),
        CLEAN.replace(",", "\t").replace("time\tx\ty", "time x y"),
        "time\tx\ty\n0\t\t1.5\t-2\n0.5\t0.25\t300\n1\t\t-1.5\t4\n1.5\t2\t\t0.005\n",
        "# Time (x y)\n0\t(1.5 -2)\n0.5\t(0.25 300)\n1\t(-1.5 4)\n1.5\t(2 0.005)\n",
    ],
)
def test_other_forms(read, text):
    xr.testing.assert_identical(read(text), EXPECTED)


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
    ],
)
def test_unicode(read, mark, encoding):
    content = mark + CLEAN.replace("x", "Größe θ").encode(encoding)
    xr.testing.assert_identical(read(content), EXPECTED.rename(x="Größe θ"))


def test_a_code_page_is_a_guess_only_where_names_or_cells_depend_on_it(read):
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert read("time,x,note\n0,1,é\n1,2,ü\n".encode("cp1252")).note[0] == "é"
    with pytest.warns(UserWarning, match="Windows-1252"):
        run = read(CLEAN.replace("x", "Größe €").encode("cp1252"))
    xr.testing.assert_identical(run, EXPECTED.rename(x="Größe €"))
    xr.testing.assert_identical(read(("# Опыт\n" + CLEAN).encode("cp1251")), EXPECTED)


@pytest.mark.parametrize(
    ("separator", "header", "names"),
    [
        (",", 'time,"a, b",c d', ["a, b", "c d"]),
        (",", 'time,"a ""b""",NULL', ['a "b"', "NULL"]),
        (",", "time,a[1,2],f(x,y)", ["a[1,2]", "f(x,y)"]),
        (",", "time,0.1,0.2", ["0.1", "0.2"]),
        (",", "# a, b, c\ntime,0.1,0.2", ["0.1", "0.2"]),
        (",", "k,1,2\ntime,0.1,0.2", ["0.1", "0.2"]),
        (",", "k=0,k=1,k=2", ["k=1", "k=2"]),
        (",", "When,Values,\nday,x,y", ["x", "y"]),
        (",", "t,x,x", ["x", "x_2"]),
        (",", "t,,y", ["column_2", "y"]),
        (",", ",0,1", ["0", "1"]),
        (",", "# A title", ["column_2", "column_3"]),
        (",", "", ["column_2", "column_3"]),
        (";", "time;a, b;é", ["a, b", "é"]),
        ("\t", "Time\tFINAL TIME\ta;b, c", ["FINAL TIME", "a;b, c"]),
        ("\t", "# A\tB\tC\n# Time\t[A]\t[B]\t", ["[A]", "[B]"]),
        (" ", "# dt = 0.5", ["column_2", "column_3"]),
        (" ", "# Time [A] [B]", ["[A]", "[B]"]),
        (" ", 'time "a b" c,d', ["a b", "c,d"]),
        (" ", "time  prey size  fox size", ["prey size", "fox size"]),
        (" ", "t x (m) v [m/s]", ["x (m)", "v [m/s]"]),
        (" ", "t {a b} {c::d  e}", ["a b", "c::d  e"]),
        (" ", "t x_{1} {y}", ["x_{1}", "y"]),
        ("\t", "t\t{a b}\tc d", ["{a b}", "c d"]),
        (" ", "# Columns: t x y\n# Written by version 2 of the model", ["x", "y"]),
        (" ", 'VARIABLES = "t" "x" "y"\nZONE I=4', ["x", "y"]),
    ],
)
def test_names(read, separator, header, names):
    run = read(header + CLEAN.removeprefix("time,x,y").replace(",", separator))
    xr.testing.assert_identical(run, EXPECTED.rename(x=names[0], y=names[1]))


@pytest.mark.parametrize(
    "header", ["time,x,y\ns,W/(m K),-", "t,x,y\n[s],[W/(m K)],[]", "time,x,y\n# s,W/(m K),"]
)
def test_a_row_of_units(read, header):
    run = read(CLEAN.replace("time,x,y", header))
    xr.testing.assert_equal(run, EXPECTED)
    assert [run[name].attrs for name in ("time", "x", "y")] == [
        {"units": "s"},
        {"units": "W/(m K)"},
        {},
    ]


def test_names_and_units_in_braces(read):
    header = "# Table Start\n# Columns: {Driver::Simulation time} {x} y\n# Units: s {W/(m K)} {}"
    run = read(CLEAN.replace(",", " ").replace("time x y", header) + "# Table End\n")
    xr.testing.assert_equal(run, EXPECTED)
    assert [run[name].attrs.get("units") for name in ("time", "x", "y")] == ["s", "W/(m K)", None]


@pytest.mark.parametrize("line", ["Total,2,3", "oops,2,3"])
def test_a_closing_line_that_may_be_a_row_is_reported(read, line):
    with pytest.warns(UserWarning, match=f"line 6: '{line}' was skipped as a closing line"):
        xr.testing.assert_identical(read(CLEAN + line), EXPECTED)


def test_a_closing_line_does_not_split_decimal_commas(read):
    with pytest.warns(UserWarning, match="closing line"):
        assert_array_equal(read("x\n1,5\n0,25\n1,5\nDone\n").x, [1.5, 0.25, 1.5])


def test_a_row_of_units_below_a_column_of_dates(read):
    assert list(read("date,x,y\n,-,kg\n2024-01-02,1,2\n2024-01-03,3,4\n")) == ["x", "y"]


@pytest.mark.parametrize("title", ["My run", "# time prey size fox size", "# Columns: a b c d"])
def test_a_line_that_may_be_meant_as_names_is_reported(read, title):
    with pytest.warns(UserWarning, match=r"line 1: .* skipped as a title"):
        run = read(CLEAN.replace("time,x,y", title).replace(",", " "))
    assert_array_equal(run.column_2, EXPECTED.x)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.25D-03", 1.25e-3),
        ("0.1234-102", 0.1234e-102),
        ("+.5q1", 5),
        ("7.", 7),
        ("1" + "0" * 30, 1e30),
        ("-Infinity", -np.inf),
        ("1.#INF00", np.inf),
        *[(cell, np.nan) for cell in ["", "NaN", "-nan(ind)", "-1.#IND", "NA", "#N/A"]],
    ],
)
def test_spellings_of_numbers_in_any_row(read, cell, value):
    for row in range(3):
        cells, expected = ["3", "2", "1"], [3, 2, 1]
        cells[row], expected[row] = cell, value
        assert_array_equal(
            read("x,y\n" + "".join(f"{c},0\n" for c in cells), time=False).x, expected
        )


@pytest.mark.parametrize("decimal", ".,")
def test_numbers_come_back_to_the_last_bit(read, decimal):
    values = np.random.default_rng(0).normal(size=2000) * np.logspace(-200, 200, 2000)
    text = pd.DataFrame({"x": values}).to_csv(sep=";", decimal=decimal)
    assert_array_equal(read(text).x, values)


def test_constants_in_the_first_row_are_filled_but_a_failed_run_is_not(read):
    run = read("Time\ta\tx\tz\tb\n0\t0.2\t1\t1\t7\n1\t\t2\tnan\t\n2\t\t1\tnan\t\n")
    assert_array_equal(run.to_dataarray(), [[0.2] * 3, [1, 2, 1], [1, np.nan, np.nan], [7] * 3])


def test_text_and_truth_values(read):
    run = read("time\tlabel\ton\n0\trun 5\tTrue\n1\tb, c\tFalse\n")
    assert run.label.values.tolist() == ["run 5", "b, c"]
    assert run.on.values.tolist() == [True, False]


def test_numbers_with_units_do_not_become_text_unnoticed(read):
    with pytest.warns(UserWarning, match="line 2: '3 mV' .* column 'u' was read as text"):
        read("time,u,x\n0,3 mV,1\n1,4 mV,2\n")


@pytest.mark.parametrize(
    "text",
    [
        "1\n2.5\n0.05\n",
        "1 2.5 0.05",
        "1,2.5,0.05,\n",
        "# a series\n1; 2,5; 0,05\n",
        "x\n1\n2,5\n0,05\n",
        "1,00\n2,50\n0,05\n",
    ],
)
def test_one_series(read, text):
    run = read(text)
    assert_array_equal(run.to_dataarray(), [[1, 2.5, 0.05]])
    assert not run.coords


@pytest.mark.parametrize("header", ["", "t,x\n", "# t x\n"])
def test_two_columns_of_whole_numbers(read, header):
    assert_array_equal(read(header + "0,5\n1,3\n2,5\n").to_dataarray(), [[5, 3, 5]])


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_row_of_empty_cells_is_a_sample_unless_a_time_shows_the_gap(read, separator):
    text = "x,y,note\n,,\n3,True,a\n,,\n\n,,\n1,False,b\n2,True,c\n,,\n".replace(",", separator)
    with pytest.warns(UserWarning, match="line 4: a row of empty cells was read as missing"):
        run = read(text)
    assert_array_equal(run.x, [3, np.nan, np.nan, 1, 2])
    assert_array_equal(run.y, [1, np.nan, np.nan, 0, 1])
    assert_array_equal(run.note, ["a", "", "", "b", "c"])
    assert read(CLEAN.replace("300\n", "300\n,,\n").replace(",", separator)).identical(EXPECTED)


def test_row_labels_without_a_name(read):
    run = read('"time" "x"\n"1" 0 1.5\n"2" 0.5 0.25\n"3" 1 -1.5\n"4" 1.5 2\n')
    xr.testing.assert_identical(run.x, EXPECTED.x)


def test_a_list_of_names_in_parentheses(read):
    text = '"report"\n("Time Step" "x" "flow-time")\n1 1.5 0\n2 0.25 0.5\n3 -1.5 1\n4 2 1.5\n'
    xr.testing.assert_identical(read(text).x, EXPECTED.x)


def test_a_last_number_that_is_cut_off(read):
    text = "".join(f"{t} {(-1) ** t * 1.25e-5:e}\n" for t in range(21))
    assert read(text.rstrip()).column_2[-1] == 1.25e-5
    with pytest.warns(UserWarning, match="line 21: the last number looks cut off"):
        read(text.removesuffix("5\n"))


def test_a_hint_at_the_separator_is_no_header(read):
    assert list(read("sep=,\n3.5,1.5\n1.5,2.5\n")) == ["column_1", "column_2"]


def test_a_short_table_under_a_long_preamble(read):
    for form in "step{} = 0.5\n", "Model {}, version 2\n", "tolerance{}\t1e-6\n":
        preamble = "".join(map(form.format, range(40)))
        for separator in ",; \t":
            assert read(preamble + CLEAN.replace(",", separator)).identical(EXPECTED)


def test_an_unnamed_column_of_nan_is_kept_but_a_spare_separator_is_not(read):
    assert list(read("0,nan,1,\n1,nan,2,\n2,nan,1,\n")) == ["column_2", "column_3"]
    assert list(read("nan,\nnan,\n")) == ["column_1"]


@pytest.mark.parametrize(
    ("header", "entries", "names"),
    [
        ("U p", "(1 2 3) 4", "U_x U_y U_z p"),
        ("0 1", "(1 2) (3 4)", "0_x 0_y 1_x 1_y"),
        ("stress", "(1 2 3 4)", "stress_1 stress_2 stress_3 stress_4"),
        ("F", "((1 2) (3 4))", "F_1_x F_1_y F_2_x F_2_y"),
        ("F(wall, body)", "((1 2) (3 4))", "F_wall_x F_wall_y F_body_x F_body_y"),
        ("F(lift drag) sum(M)", "(1 2) (3 4)", "F_lift F_drag sum(M)_x sum(M)_y"),
        ("(a b) (c d)", "(1 2) (3 4)", "a b c d"),
        ("a b c d", "(1 2) (3 4)", "a b c d"),
    ],
)
def test_vectors_keep_their_names(read, header, entries, names):
    run = read(f"# Time\t{header}\n" + "".join(f"{t}\t{entries}\n" for t in range(3)))
    assert {name: run[name][0] for name in run} == dict(
        zip(names.split(), [1, 2, 3, 4], strict=True)
    )


def test_the_components_of_a_vector_share_its_unit(read):
    run = read("time U\ns m/s\n0 (1 2)\n1 (3 4)\n")
    assert {name: run[name].units for name in run} == {"U_x": "m/s", "U_y": "m/s"}


@pytest.mark.parametrize(
    "directive", ["@TYPE xy", "@ autoscale", '@ s0 legend "d"', "set grid", "plot '-'", "ZONE I=3"]
)
def test_a_plotting_directive_is_no_header(read, directive):
    assert list(read(f"# Some title\n{directive}\n0 5\n1 3\n2 5\n")) == ["column_2"]
    assert list(read(f"# Columns: t x\n{directive}\n0 5\n1 3\n2 5\n&\n")) == ["x"]


@pytest.mark.parametrize("header", ["@timestamp,x", "@time x", "set x", "plot x"])
def test_names_that_resemble_a_directive(read, header):
    rows = "0,5\n1,3\n2,5\n"
    assert list(read(f"{header}\n" + (rows if "," in header else rows.replace(",", " ")))) == ["x"]


@pytest.mark.parametrize("separator", " \t,;")
def test_an_empty_unit_is_no_part_of_a_name(read, separator):
    run = read(CLEAN.replace("time,x,y", "# t (s),x (),y []").replace(",", separator))
    xr.testing.assert_equal(run, EXPECTED)
    assert [run[name].attrs for name in ("time", "x", "y")] == [{"units": "s"}, {}, {}]


def test_a_long_label_in_front_of_the_numbers(read):
    run = read("label,x\n" + "".join(f"{'word ' * 100},{x}\n" for x in (1.5, 0.5, 2.5)))
    assert_array_equal(run.x, [1.5, 0.5, 2.5])
