"""The rules for imports, including those inside functions."""

import ast
import graphlib
from pathlib import Path

import pytest

import stereorot

ROOT = Path(stereorot.__file__).parents[1]
# In each folder, a module or subpackage may import only from the layers before its own.
LAYERS = {
    ".": [{"explorable"}, {"stereorot"}],
    "stereorot": [
        {"_formulas", "_names", "_tables"},
        {"_engine"},
        {"_plane"},
        {"_space"},
        {"__init__"},
        {"benchmark", "figures", "publish", "_init"},
        {"_cli"},
        {"__main__"},
    ],
    "explorable": [
        {"_files", "_host", "_text", "_prose", "_player", "_drawing"},
        {"_library", "_svg"},
        {"_explorer", "_live"},
        {"_space", "_interact"},
        {"_figures", "site"},
        {"__init__"},
    ],
    "explorable/site": [
        {"_startup", "_project", "_reference"},
        {"_markdown"},
        {"_run"},
        {"_pandoc", "_quarto", "_finish"},
        {"_builder", "__init__"},
        {"_preview"},
    ],
}
# The command and the older names are the only ways from the library into the kit.
USERS_OF_THE_KIT = {
    Path("stereorot", f"{name}.py") for name in ("_cli", "_init", "figures", "publish")
}


def file_of(path):
    return next((f for f in (path / "__init__.py", path.with_suffix(".py")) if f.is_file()), None)


def imported_files(file):
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            bases = [(ROOT, alias.name) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            folder = file.parents[node.level - 1] if node.level else ROOT
            bases = [(folder, f"{node.module or ''}.{alias.name}") for alias in node.names]
        else:
            continue
        for folder, name in bases:
            path = folder.joinpath(*name.split("."))
            target = file_of(path) or file_of(path.parent)
            if target and target.is_relative_to(ROOT):
                yield target.relative_to(ROOT)


@pytest.fixture(scope="module")
def imports():
    files = [*ROOT.glob("explorable/**/*.py"), *ROOT.glob("stereorot/**/*.py")]
    return {file.relative_to(ROOT): set(imported_files(file)) for file in files}


def pairs(imports):
    found = [(file, target) for file, targets in imports.items() for target in targets]
    assert (Path("stereorot/_plane/_fit.py"), Path("stereorot/_plane/_remez.py")) in found
    return found


@pytest.mark.parametrize("folder", LAYERS)
def test_imports_run_down(imports, folder):
    def member(file):
        return Path(file.relative_to(folder).parts[0]).stem

    layer = {name: number for number, names in enumerate(LAYERS[folder]) for name in names}
    inside = {file for file in imports if file.is_relative_to(folder)}
    assert set(map(member, inside)) == layer.keys()
    crossings = [(a, b) for a, b in pairs(imports) if {a, b} <= inside and member(a) != member(b)]
    assert [(a, b) for a, b in crossings if layer[member(a)] <= layer[member(b)]] == []


def test_the_mathematics_needs_nothing_of_the_kit(imports):
    assert {a for a, b in pairs(imports) if a.parts[0] != b.parts[0]} == USERS_OF_THE_KIT


def test_imports_form_no_circle(imports):
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) == len(imports)


def test_no_package_reaches_into_anothers_private_files(imports):
    def trespass(file, target):
        module = target.parent if target.stem == "__init__" else target
        owners = (p.parent for p in (module, *module.parents) if p.name.startswith("_"))
        excused = file in USERS_OF_THE_KIT
        return not excused and not all(file.is_relative_to(owner) for owner in owners)

    assert [pair for pair in pairs(imports) if trespass(*pair)] == []
