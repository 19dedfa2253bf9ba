"""Each folder of the core uses only those before it."""

import re
from pathlib import Path

CORE = Path(__file__).parents[2] / "periodicity" / "_core"
FOLDERS = ["base", "criterion", "search", "verdict", "measure", "regime"]
USE = re.compile(r'^(?:from (?:\.\.|periodicity\._core\.)|include "\.\./)(\w+)', re.MULTILINE)


def test_folders_use_only_earlier_ones():
    used = {folder.parent.name: set() for folder in CORE.glob("*/api.pyx")}
    assert sorted(used) == sorted(FOLDERS)
    for folder, others in used.items():
        for source in (CORE / folder).glob("*.p[xy][dix]"):
            others.update(USE.findall(source.read_text("utf-8")))
        assert others <= set(FOLDERS[: FOLDERS.index(folder)]), folder
    assert used["search"] == {"base", "criterion"}
