"""A broken or ambiguous table is refused with its line and the cause."""

import gzip
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from periodicity import open_table
from periodicity._table import parse_table
from tests.effort import examples

ROWS = "1,2,3\n2,3,4\n3,4,5\n4,5,6\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows of numbers"),
        ("# only a comment\n", "no rows of numbers"),
        ("time,x\n", "line 1: found no rows of numbers"),
        ("time|x\n0|1\n1|2\n", "line 3: found no rows of numbers between commas"),
        ("time\n0\n1\n", "line 2: there is no column of numbers besides the time"),
        (gzip.compress(b"0 1\n1 2\n", mtime=0), "line 1: found binary data"),
        ("0 1\n1 2\n".encode("utf-16")[:-1], "line 2: this is not valid utf-16"),
        ("time,x,y\n" + ROWS + "5,6", "line 6: '5,6' has 2 cell.*others? rows have 3"),
        ("time,x,y\r\n\r\n# note\r\n0,1\r\n" + ROWS, "line 4: '0,1' has 2 cell"),
        ("time,x,y\n0,1,2,3\n" + ROWS, "line 2: .* has 4 cell"),
        ("0.0 1.0-2.0\n1 2 3\n2 3 4\n", "line 1: .* has 2 cell"),
        ("0,1\n" + ROWS, "line 1: .* has 2 cell"),
        ("x,y\n3,1\n1,2\nOops\n2,1\n0,2\n", "line 4: 'Oops' is no row of numbers"),
        ("time,x,y\n0,1\n0.5,1\n" + ROWS, "line 2: .* has 2 cell"),
        ("time,x,y\n" + ROWS + "# saved\n5,6\n6,7,8\n7,8,9\n", "line 7: '5,6' has 2 cell"),
        ("1 2\nSome\nlines\nof\nprose\n", "line 5: found no rows of numbers"),
        ("time,x,y\n0,1,2\noops,1,2\n" + ROWS, "line 3: 'oops,1,2' is no row of numbers"),
        ("x,y\n1,2\n0,1\nx,y\n1,2\n0,1\n", "line 4: 'x,y' is no row .* runs=True"),
        ("time,x,y\n" + ROWS + "time,y,x\n" + ROWS, "line 6: 'time,y,x' names other columns"),
        ("# t,x,y\n" + ROWS + "# t,u,v\n" + ROWS, "line 6: ' t,u,v' names other columns"),
        ("time,x,y\n0,oops,2\n" + ROWS, "line 2: 'oops' in column 'x' is not a plain number"),
        ("t,x,y\nabout 0,1,2\n" + ROWS, "line 2: 'about 0' in column 't'"),
        ("# t U\nabout 0\t(1 2)\n1\t(2 3)\n2\t(3 4)\n", "line 2: .* has 4 cell"),
        ("# t U\n\t(1 2)\n1\t(2 3)\n2\t(3 4)\n", "line 2: .* has 2 cell"),
        ("# t,x,y\n0,oops,2\n" + ROWS, "line 2: 'oops' in column 'x'"),
        ("0,oops,2\n" + ROWS, "line 1: 'oops' in column 'column_2'"),
        ("about 0.5,1,2\n" + ROWS, "line 1: 'about 0.5' in column 'column_1'"),
        ("#DIV/0!,1,2\n" + ROWS, "line 1: '#DIV/0!' in column 'column_1'"),
        ("time,x,y\n" + ROWS + "#DIV/0!,1,2\n", "line 6: '#DIV/0!'"),
        ("x;y\n1;2\n#NV;2\n3;2\n1;2\n", "line 3: '#NV'"),
        ("x;y\n1;2\n#¡VALOR!;2\n3;2\n1;2\n", "line 3: '#¡VALOR!'"),
        ("x,y\n1,2\n#####,2\n3,2\n1,2\n", "line 3: '#####'"),
        ("t x\n0 1\n1 ****\n2 ****\n3 ****\n", r"line 3: '\*\*\*\*' in column 'x'"),
        ("x\n1\n****\n2\n3\n", r"line 3: '\*\*\*\*' in column 'x'"),
        ("x\n****\n1\n2\n3\n", r"line 2: '\*\*\*\*' in column 'x'"),
        ("t x\n0 1\n1 (2.5)\n2 3\n", r"line 3: '\(2.5\)'"),
        ("t x\n0 1\n1 1.5-2\n2 3\n", "line 3: '1.5-2'"),
        ('time,x,y\n0,"1,2\n' + ROWS, "line 2: "),
        ("time,x,y\n,1,2\n" + ROWS, "line 2: the time is missing"),
        (ROWS + "nan,1,2\n", "line 5: the time is missing"),
        ("time,x\n0,0,1,5\n0,5,2,5\n", "line 1: .* one name to each of 4 columns"),
        ("time prey size\n0 1\n1 2\n", "line 1: .* one name to each of 2 columns"),
        ("t\tx\n0\t999\n1\t1,200\n2\t1,300\n", "line 3: .*'1,200' may mark decimals or thousands"),
        ('t,x\n0,1.5\n1,"1,200.5"\n2,3\n', "line 3: '1,200.5' in column 'x' is not a plain"),
        ("t;x\n0;1,5\n1;1.200\n2;3\n", "line 3: '1.200' has a point, but .* decimal comma"),
        ("3,5\n1,25\n2,5\n", "line 1: '3,5' may be one number with a decimal comma or two"),
        ("d,x\n01/02/2024,1\n01/03/2024,2\n", "line 2: '01/02/2024' may have the day or the month"),
        ("d,x\n2024-02-28,1\n2024-02-30,2\n", "line 3: cannot read '2024-02-30' as a time"),
        ("d,x\n2024-02-28,1\n,2\n2024-03-01,2\n", "line 3: cannot read '' as a time"),
        ("d,x\n1/2/24,1\n1/3/24,2\n", "line 2: cannot read '1/2/24'"),
        ("time,x\n10:30,1\n10:31,2\n", "line 2: '10:30' may be hours or minutes"),
        ("Time,TIME,x\n" + ROWS, "both 'Time' and 'TIME' may be the time"),
    ],
)
def test_refusal(read, content, message):
    with pytest.raises(ValueError, match=f"run.txt': .*{message}"):
        read(content)


def test_messages_are_short_and_carry_no_control_characters(read):
    with pytest.raises(ValueError, match="line 2") as caught:
        read("time,\x1b[2Jx,y\n0,\x1b]0;" + "a" * 10**5 + ",2\n" + ROWS)
    assert str(caught.value).isprintable()
    assert len(str(caught.value)) < 400


def test_a_missing_file(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        open_table(tmp_path / "absent.csv")


PIECES = [*',;\t "#()\n\n\n', "1", "2", "-3.5", "time", "x", "nan", "2024-01-01", "1:00:00", "True"]


@examples(400)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_any_text_is_read_or_refused_in_our_words(text):
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            run = parse_table(text.encode(), "file", None)
    except ValueError as error:
        assert str(error).startswith(("file: line ", "file: there are no rows", "file: both"))
    else:
        assert list(run.sizes) in (["time"], ["run", "time"])
