"""Reads docs/tutorial.md and does what it tells its reader to do. The test and refresh_tutorial.py share this.

Four kinds of fenced block are acted on, in the page's order, in a folder that has only the workbook:

    console   `$ carhaul ...`, and then all that it prints. A line `[... lines that start with "Read"]`
              stands for the lines that it names. No other line may be left out.
    toml      A new file. Its first line is a comment with its path.
    csv       The same, but that line is no part of the file.
    diff      Changes to a file. Its first line is a comment with the path, and empty lines part the changes.
"""

import itertools
import re
import shlex
import shutil
import subprocess
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
PAGE = REPOSITORY / "docs" / "tutorial.md"
WORKBOOK = REPOSITORY / "scenarios" / "tutorial" / "export.xlsx"

BLOCK = re.compile(r"^```(?P<kind>\w*)\n(?P<body>.*?)^```$", re.MULTILINE | re.DOTALL)
OMISSION = re.compile(r'\[\.\.\. lines that start with "(.+)"\]')
FIGURE = re.compile(r"(?<![\w.])\d+(?:[.,:]\d+)*%?")
# Blocks, headings, the numbers of a list or a step, code and the targets of links: their digits are no figures.
NO_PROSE = re.compile(rf"{BLOCK.pattern}|^#[^\n]*|^\d+\. |[Ss]tep \d+|`[^`\n]+`|\]\([^)]+\)", BLOCK.flags)


def followed(page: str, carhaul: str, folder: Path) -> str:
    """The page with the output that its commands really give. Their results stay in the folder."""
    shutil.copy(WORKBOOK, folder)

    def follow(block: re.Match[str]) -> str:
        first, *rest = block["body"].splitlines()
        match block["kind"], first[:2]:
            case "console", "$ ":
                output = abridged(run(first[2:], carhaul, folder), rest)
                return "\n".join(["```console", first, *output, "```"])
            case "toml", "# ":
                (folder / first[2:]).write_text(block["body"], encoding="utf-8")
            case "csv", "# ":
                (folder / first[2:]).write_text("\n".join([*rest, ""]), encoding="utf-8")
            case "diff", "# ":
                edit(folder / first[2:], rest)
            case _:
                raise ValueError(f"This block is no command, file or change:\n{block[0]}")
        return block[0]

    return BLOCK.sub(follow, page)


def run(command: str, carhaul: str, folder: Path) -> list[str]:
    """Results and warnings together, as a terminal shows them."""
    program, *arguments = shlex.split(command)
    if program != "carhaul":
        raise ValueError(f"{command}: only carhaul is run")
    done = subprocess.run(
        [carhaul, *arguments], cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    )
    if done.returncode != 0:
        raise ValueError(f"{command}: ended with status {done.returncode}\n{done.stdout}")
    return done.stdout.splitlines()


def abridged(output: list[str], shown: list[str]) -> list[str]:
    """The output with each of the page's markers in place of the lines that it names."""
    markers = {marker[1]: marker[0] for marker in map(OMISSION.fullmatch, shown) if marker}

    def marker_for(line: str) -> str | None:
        return next((marker for start, marker in markers.items() if line.lstrip().startswith(start)), None)

    return [line for marker, part in itertools.groupby(output, marker_for) for line in ([marker] if marker else part)]


def edit(file: Path, changes: list[str]) -> None:
    text = "\n" + file.read_text(encoding="utf-8")
    for change in "\n".join(changes).split("\n\n"):
        lines = change.splitlines()
        old, new = ("".join(f"\n{line[1:]}" for line in lines if line[0] != other) + "\n" for other in "+-")
        if text.count(old) != 1:
            raise ValueError(f"{file.name} must have these lines once, and has them {text.count(old)} times:{old}")
        text = text.replace(old, new)
    file.write_text(text[1:], encoding="utf-8")


def prose_figures(page: str) -> list[re.Match[str]]:
    """Each number that the sentences have in digits, at its place in the page."""
    return list(FIGURE.finditer(NO_PROSE.sub(lambda other: " " * len(other[0]), page)))


def unfounded_figures(page: str) -> list[str]:
    """The figures in a step's sentences that no block of that step or an earlier one shows."""
    shown: set[str] = set()
    unfounded = []
    for step in re.split(r"^(?=## )", page, flags=re.MULTILINE):
        shown.update(figure for block in BLOCK.finditer(step) for figure in FIGURE.findall(block["body"]))
        heading = step.partition("\n")[0]
        unfounded += [f"{figure[0]} under {heading!r}" for figure in prose_figures(step) if figure[0] not in shown]
    return unfounded
