"""Run the code blocks of the README and the manual, and check how the notebooks are stored.

The blocks of a page run in order, in one namespace, in an empty folder. ``python`` is executed
and ``pycon`` is a doctest. In ``console``, what follows ``$ `` is run in a shell and must print
the lines below it. In either output, ``...`` stands for any text.
"""

import doctest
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

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
NOTEBOOKS = sorted(ROOT.glob("docs/*.ipynb"))

FENCE = re.compile(r"^ *(`{3,}|~{3,})([^\n]*)\n(.*?)^ *\1 *$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:[^\n]*\\\n)*[^\n]*)\n(.*?)(?=^\$ |\Z)", re.MULTILINE | re.DOTALL)
COMPARISON = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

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


def run_console(code, page, line, namespace):
    assert code.startswith("$ "), f"{page.name}:{line}: this block does not start with a command"
    for command, expected in COMMAND.findall(code):
        done = subprocess.run(
            ["sh", "-c", SHELL_FUNCTIONS + command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_code_blocks_run(page, empty_folder):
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
        "```py\nanswer\n```",
    ],
)
def test_a_wrong_block_is_caught(block, empty_folder):
    page = empty_folder / "page.md"
    page.write_text(f"```python\nanswer = 42\n```\n\n{block}\n")
    with pytest.raises(AssertionError):
        run_page(page)


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda notebook: notebook.name)
def test_notebook_is_stored_without_outputs(notebook):
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    stored = [(c["outputs"], c["execution_count"]) for c in cells if c["cell_type"] == "code"]
    assert stored
    assert stored == [([], None)] * len(stored)
