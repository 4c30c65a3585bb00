"""The source's imports run one way, between files and between folders."""

import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

SOURCE = Path(__file__).parents[2] / "src"
USE = re.compile(r"^\s*(pub(?:\([a-z]+\))? )?use ([^;]+);", re.MULTILINE)
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


def module_of(file, root):
    parts = file.relative_to(root).with_suffix("").parts
    return parts[:-1] if parts[-1] in ("mod", "lib") else parts


def code_of(file):
    """The file without its comments and unit tests."""
    return re.sub(r"^\s*//.*", "", file.read_text(encoding="utf-8").split("#[cfg(test)]")[0], flags=re.MULTILINE)


def paths_in(tree):
    """`a::{b, c::d as e}` gives `a::b` and `a::c::d as e`."""
    group = re.compile(r"([\w:]*)\{([^{}]*)\}")
    while found := group.search(tree):
        members = [found[1] + member.strip() for member in found[2].split(",") if member.strip()]
        tree = tree[: found.start()] + ",".join(members) + tree[found.end() :]
    return [path.strip().removesuffix("::self") for path in tree.split(",")]


class Crate:
    def __init__(self, root):
        files = [file for file in root.rglob("*.rs") if file.name not in ("main.rs", "tests.rs")]
        self.code = {module_of(file, root): code_of(file) for file in files}
        self.names = {module: {} for module in self.code}
        for module, code in self.code.items():
            for _, tree in USE.findall(code):
                for path in paths_in(tree):
                    self.names[module][re.split("::| as ", path)[-1]] = path.split(" as ")[0]

    def home_of(self, module, path):
        """The module that defines what `path` names in `module`. None if it is not the crate's."""
        first, *rest = path.split("::")
        if first == "crate":
            module = ()
        elif first == "super":
            module = module[:-1]
        elif (*module, first) in self.code:
            module = (*module, first)
        elif self.names[module].get(first, first).split("::")[0] != first:
            return self.home_of(module, "::".join([self.names[module][first], *rest]))
        else:
            return None
        return self.home_of(module, "::".join(rest)) or module if rest else module

    def imports(self):
        """For each module, those that it uses. Passing a name on with `pub use` is no use of it."""
        imports = {}
        for module, code in self.code.items():
            body = USE.sub("", code)
            names = [name for name in self.names[module] if re.search(rf"\b{re.escape(name)}\b(?!;)", body)]
            private = [path for public, tree in USE.findall(code) if not public for path in paths_in(tree)]
            paths = PATH.findall(body) + [self.names[module][name] for name in names] + private
            homes = {self.home_of(module, path.split(" as ")[0]) for path in paths}
            imports[module] = homes - {None, module}
        return imports


def cycle_in(imports):
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return ["::".join(module) for module in error.args[1]]
    return None


def test_no_file_imports_one_that_imports_it():
    assert cycle_in(Crate(SOURCE).imports()) is None


def test_no_folder_imports_one_that_imports_it():
    folders = {}
    for module, used in Crate(SOURCE).imports().items():
        folders.setdefault(module[:1], set()).update(other[:1] for other in used if other[:1] != module[:1])
    assert cycle_in(folders) is None


def test_a_cycle_is_found_behind_a_re_export(tmp_path):
    (tmp_path / "lib.rs").write_text("mod a;\nmod b;\npub use a::One;\n")
    (tmp_path / "a.rs").write_text("use crate::b::{self, Two};\npub struct One(Two);\n")
    (tmp_path / "b.rs").write_text("pub struct Two;\n")
    assert cycle_in(Crate(tmp_path).imports()) is None
    (tmp_path / "b.rs").write_text("pub struct Two(Box<crate::One>);\n")
    assert set(cycle_in(Crate(tmp_path).imports())) == {"a", "b"}


def test_reading_a_scenario_needs_no_part_of_the_simulation():
    imports = Crate(SOURCE).imports()
    reached, waiting = set(), [module for module in imports if module[:1] in (("input",), ("scenario",))]
    while waiting:
        reached.add(module := waiting.pop())
        waiting.extend(imports[module] - reached)
    assert not [module for module in reached if module[:1] == ("sim",)]


def test_the_checker_lends_its_arithmetic_to_nothing_that_it_checks():
    checked = {
        module: used for module, used in Crate(SOURCE).imports().items() if module[:1] in (("sim",), ("planner",))
    }
    parts = {("model", "check", "row"), ("model", "check", "timetable")}
    assert parts <= Crate(SOURCE).code.keys()
    assert not [module for module, used in checked.items() if used & parts]
