"""Writes assets/crates.LICENSE from the licence files of the crates that the wheel and the binaries hold.

Run it whenever Cargo.lock changes. With --check it writes nothing, and fails if the file is out of date.
"""

import json
import re
import subprocess
import sys
import textwrap
from collections import defaultdict
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).parents[1]
NOTICES = REPOSITORY / "assets" / "crates.LICENSE"
# Those of .github/workflows/release.yml.
TARGETS = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "aarch64-apple-darwin",
    "x86_64-apple-darwin",
    "x86_64-pc-windows-msvc",
]
LICENCE_FILE = re.compile(r"(licen[sc]e|copying|copyright|notice)(?!.*\.(rs|c|h|py)$)", re.IGNORECASE)
# The C libraries in some crates come with programs under other licences, which are not built.
NOT_BUILT = {"contrib", "examples", "programs", "tests"}
# Zstandard offers the GPL as a second choice, which carhaul does not take.
NOT_CHOSEN = "zstd/COPYING"
# Published without a licence file, while a crate of the same project has it.
SIBLINGS = {"alloc-stdlib": "alloc-no-stdlib"}
HEAD = """carhaul's wheel and binaries hold code of the crates below, each under the licence that is named with it.
Each text follows the crates that it applies to. Where a crate offers a choice, either licence may be followed.

They also hold Rust's standard library, copyright The Rust Project Developers, under the Apache License 2.0 below.
"""

Crate = dict[str, Any]


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=REPOSITORY, encoding="utf-8")


def shipped_crates() -> list[Crate]:
    """Only the tree knows which optional crates are built, and only the metadata where their sources lie."""
    targets = [f"--target={target}" for target in TARGETS]
    tree = cargo("tree", "--workspace", "--edges=normal,no-proc-macro", "--prefix=none", "--color=never", *targets)
    built = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    crates = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    shipped = [crate for crate in crates if crate["source"] and (crate["name"], crate["version"]) in built]
    return sorted(shipped, key=lambda crate: (crate["name"], crate["version"]))


def folder_of(crate: Crate) -> Path:
    return Path(crate["manifest_path"]).parent


def licence_files(crate: Crate, by_name: dict[str, Crate]) -> list[Path]:
    """With those of the code that it has taken from elsewhere."""
    folder = folder_of(by_name[SIBLINGS[crate["name"]]] if crate["name"] in SIBLINGS else crate)
    found = [path for path in folder.rglob("*") if path.is_file() and LICENCE_FILE.match(path.name)]
    files = [path for path in found if NOT_BUILT.isdisjoint(path.relative_to(folder).parts)]
    files = [path for path in files if not path.match(NOT_CHOSEN)]
    if not any(path.parent == folder for path in files):
        if "Apache-2.0" not in (crate["license"] or ""):
            sys.exit(f"{crate['name']} has no licence file; name a crate that has its text in SIBLINGS, in {__file__}")
        # This licence's text is the same for all, and names no holder.
        files.append(folder_of(by_name["serde"]) / "LICENSE-APACHE")
    return sorted(files, key=Path.as_posix)


def notices() -> str:
    crates = shipped_crates()
    by_name = {crate["name"]: crate for crate in crates}
    # Texts that differ in their spaces alone are given once.
    texts: dict[str, str] = {}
    users: defaultdict[str, list[str]] = defaultdict(list)
    for crate in crates:
        for path in licence_files(crate, by_name):
            lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
            text = textwrap.dedent("\n".join(line.rstrip() for line in lines)).strip("\n")
            words = " ".join(text.split())
            texts.setdefault(words, text)
            users[words].append(f"{crate['name']} {crate['version']} ({crate['license']})")
    parts = [["=" * 80, *dict.fromkeys(users[words]), "-" * 80, text, ""] for words, text in texts.items()]
    return "\n".join([HEAD, *("\n".join(part) for part in parts)])


if __name__ == "__main__":
    if sys.argv[1:] != ["--check"]:
        NOTICES.write_text(notices(), encoding="utf-8", newline="\n")
    elif NOTICES.read_text(encoding="utf-8") != notices():
        sys.exit("assets/crates.LICENSE does not match Cargo.lock; run: python3 .ci/notices.py")
