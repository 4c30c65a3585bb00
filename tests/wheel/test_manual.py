"""The manual's Python page, its example, and what the wheel holds."""

import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import carhaul
from conftest import REPOSITORY, command

PAGE = (REPOSITORY / "docs" / "python.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```$", PAGE, re.MULTILINE | re.DOTALL)


def test_the_examples_run_in_turn():
    command("init my-study")
    assert len(blocks("python")) >= 5
    exec("\n".join(blocks("python")), {})
    assert Path("output/eighty/report.xlsx").exists()


def test_the_example_of_a_policy_prints_what_the_page_shows():
    printed = subprocess.check_output([sys.executable, REPOSITORY / "examples" / "own_policy.py"], text=True)
    assert [printed] == blocks("text")


def test_the_module_is_the_installed_one_with_its_types_and_the_version_of_the_command():
    assert Path(carhaul.__file__).is_relative_to(sys.prefix)
    assert {"py.typed", "_native.pyi", "_native.abi3.so"} <= {file.name for file in metadata.files("carhaul")}
    assert command("-V").stdout == f"carhaul {carhaul.__version__}\n"
    assert carhaul.__version__ == metadata.version("carhaul")


def test_the_command_loads_no_library_for_frames_and_has_its_exit_statuses():
    script = "import carhaul.__main__, sys; print({'polars', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
    assert [command(line, check=False).returncode for line in ["--help", "run nowhere", "fly"]] == [0, 1, 2]
