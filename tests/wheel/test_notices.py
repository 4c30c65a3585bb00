"""The licences that an installed wheel carries."""

import re
from importlib.metadata import files
from pathlib import Path

from carhaul import _native


def test_each_crate_that_the_module_names_has_its_notice():
    [notices] = [file.read_text(encoding="utf-8") for file in files("carhaul") if file.name == "crates.LICENSE"]
    # A crate that can panic leaves the path of its source in the binary.
    source = rb"registry/src/[^/]+/([\w-]+?)-(\d+\.\d+\.\d+[^/]*)/src/"
    found = re.findall(source, Path(_native.__file__).read_bytes())
    crates = {f"{name.decode()} {version.decode()}" for name, version in found}
    assert len(crates) > 50
    assert {crate for crate in crates if f"\n{crate} (" not in notices} == set()
    # Zstandard's C code is under a licence of its own, within a crate.
    assert "For Zstandard software" in notices
