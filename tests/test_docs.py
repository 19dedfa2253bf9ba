"""Run the code blocks of the README and the manual, and check how the notebooks are stored.

The blocks of a page run in order, in one namespace, in an empty folder. ``python`` is executed
and ``pycon`` is a doctest. In ``console``, what follows ``$ `` is run in a shell and must print
the lines below it. In either output, ``...`` stands for any text. Unless the run is thorough, a
plain call of the command is made in this process, since a new one takes seconds to import.
"""

import contextlib
import doctest
import functools
import io
import json
import os
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import periodicity
from periodicity._cli import main
from tests.effort import THOROUGH, only_if_thorough

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
MARKS = {"plots.md": only_if_thorough}  # It simulates and draws whole sweeps.
NOTEBOOKS = sorted(ROOT.glob("docs/*.ipynb"))

FENCE = re.compile(r"^ *(`{3,}|~{3,})([^\n]*)\n(.*?)^ *\1 *$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:[^\n]*\\\n)*[^\n]*)\n(.*?)(?=^\$ |\Z)", re.MULTILINE | re.DOTALL)
PLAIN_CALL = re.compile(r"periodicity ([\w .=-]+)")
COMPARISON = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
PATH = re.compile(r"(?<![\w</.])/[A-Za-z][\w.-]*/[\w.-]|\b[A-Z]:\\")
LARGEST_PICTURE = 200_000  # characters; each refresh adds the pictures to the repository again

# `sh` blocks install and check the project, which .ci/run does.
NOT_RUN = {"sh", "text", "bibtex", "{toctree}", "{eval-rst}"}

# The page's commands use this interpreter, whether or not the package is installed in it.
SHELL_FUNCTIONS = f"""
python() {{ {shlex.quote(sys.executable)} "$@"; }}
periodicity() {{ python -m periodicity "$@"; }}
"""


def run_python(code, page, line, namespace):
    exec(compile("\n" * line + code, page, "exec"), namespace)


def run_pycon(code, page, line, namespace):
    session = doctest.DocTestParser().get_doctest(code, namespace, page.name, str(page), line)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=COMPARISON)
    outcome = runner.run(session, out=report.append, clear_globs=False)
    assert outcome.attempted, f"{page.name}:{line}: no >>> in this block"
    assert not outcome.failed, "".join(report)
    namespace.update(session.globs)


def run_command(command):
    if not THOROUGH and (call := PLAIN_CALL.fullmatch(command)):
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            try:
                status = main(call[1].split())
            except SystemExit as stop:
                status = stop.code
        return subprocess.CompletedProcess(command, status, output.getvalue())
    return subprocess.run(
        ["sh", "-c", SHELL_FUNCTIONS + command],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def run_console(code, page, line, namespace):
    assert code.startswith("$ "), f"{page.name}:{line}: this block does not start with a command"
    for command, expected in COMMAND.findall(code):
        done = run_command(command)
        report = f"{page.name}:{line}: `{command}` ended with {done.returncode}:\n{done.stdout}"
        assert doctest.OutputChecker().check_output(expected, done.stdout, COMPARISON), report
        # A page may show a command that fails, but then it spells out the message.
        assert done.returncode == 0 or expected.strip(". \n"), report


RUNNERS = {"python": run_python, "pycon": run_pycon, "console": run_console}


def run_page(page):
    text = page.read_text(encoding="utf-8")
    namespace = {"__name__": "__main__"}
    for block in FENCE.finditer(text):
        language, code = block[2].strip(), textwrap.dedent(block[3])
        line = text.count("\n", 0, block.start(3))
        if language not in NOT_RUN:
            assert language in RUNNERS, f"{page.name}:{line}: cannot run a {language!r} block"
            RUNNERS[language](code, page, line, namespace)


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    package_folder = str(Path(periodicity.__file__).parents[1])
    monkeypatch.setenv("PYTHONPATH", package_folder, prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUTF8", "1")
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    yield tmp_path
    plt.close("all")


simulate_roessler = periodicity.examples.roessler
default_roessler = functools.cache(simulate_roessler)


def shared_roessler(*args, **options):
    """Several pages begin with the default sweep, which takes seconds."""
    if args or options:
        return simulate_roessler(*args, **options)
    return default_roessler().copy(deep=True)


@pytest.mark.parametrize(
    "page", [pytest.param(page, id=page.name, marks=MARKS.get(page.name, ())) for page in PAGES]
)
def test_code_blocks_run(page, empty_folder, monkeypatch):
    monkeypatch.setattr(periodicity.examples, "roessler", shared_roessler)
    run_page(page)


@pytest.mark.parametrize(
    "block",
    [
        "```python\nassert answer == 41\n```",
        "- In a list:\n\n  ```python\n  assert answer == 41\n  ```",
        "```pycon\n>>> answer\n41\n```",
        "```pycon\nanswer\n```",
        "```console\n$ echo 42\n42\n$ echo \\\n  42\n41\n```",
        "```console\n$ python -c 'raise SystemExit(1)'\n```",
        "```console\n$ periodicity --version\nperiodicity 41\n```",
        "```console\n$ periodicity missing.nc\n```",
        "```py\nanswer\n```",
    ],
)
def test_a_wrong_block_is_caught(block, empty_folder):
    page = empty_folder / "page.md"
    page.write_text(f"```python\nanswer = 42\n```\n\n{block}\n")
    with pytest.raises(AssertionError):
        run_page(page)


def faults_of(cells):
    """What a reader of the stored notebook would miss, or should not see."""
    faults, pictures = set(), []
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        if cell["execution_count"] is None:
            faults.add("not run")
        before = len(pictures)
        for output in cell["outputs"]:
            if output["output_type"] == "error" or output.get("name") == "stderr":
                faults.add("an error, a warning or a progress bar")
            for kind, content in output.get("data", {"text/plain": output.get("text", "")}).items():
                if kind == "image/png":
                    pictures.append("".join(content))
                elif PATH.search("".join(content)):
                    faults.add("a path")
        if len(pictures) == before and re.search(r"\.plot[(.]", "".join(cell["source"])):
            faults.add("a missing picture")
    if not pictures:
        faults.add("a missing picture")
    if any(len(picture) > LARGEST_PICTURE for picture in pictures):
        faults.add("a large picture")
    return faults


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda notebook: notebook.name)
def test_notebook_is_stored_with_its_pictures(notebook):
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    assert not faults_of(cells), f"run `python docs/refresh_notebooks.py docs/{notebook.name}`"


def code_cell(*outputs, source="runs.periodicity.plot();", count=1):
    return {"cell_type": "code", "source": [source], "execution_count": count, "outputs": outputs}


def shown(kind, content):
    return {"output_type": "display_data", "data": {kind: content}}


def printed(text, name="stdout"):
    return {"output_type": "stream", "name": name, "text": [text]}


PICTURE = shown("image/png", "/iVBOR/w0KG")


@pytest.mark.parametrize(
    ("cell", "faults"),
    [
        (code_cell(PICTURE, printed("1/2/3 in m/s"), shown("text/html", "</td></tr>")), set()),
        (code_cell(), {"a missing picture"}),
        (code_cell(source="x = 1", count=None), {"not run"}),
        (code_cell(shown("image/png", "A" * (LARGEST_PICTURE + 1))), {"a large picture"}),
        (code_cell(PICTURE, printed("saved in /tmp/sweep.zarr")), {"a path"}),
        (code_cell(PICTURE, shown("text/plain", [r"'C:\Users\me'"])), {"a path"}),
        (code_cell(PICTURE, printed("50%", "stderr")), {"an error, a warning or a progress bar"}),
    ],
)
def test_a_badly_stored_notebook_is_caught(cell, faults):
    assert faults_of([code_cell(PICTURE), cell]) == faults


def test_a_notebook_without_any_picture_is_caught():
    assert faults_of([code_cell(source="x = 1")]) == {"a missing picture"}


def test_the_citation_and_the_changelog_have_this_version():
    citation, changes = ((ROOT / n).read_text("utf-8") for n in ("CITATION.cff", "CHANGELOG.md"))
    assert re.findall(r"^version: (.*)", citation, re.MULTILINE) == [periodicity.__version__]
    assert re.findall(r"^## (.*)", changes, re.MULTILINE)[0] == periodicity.__version__
