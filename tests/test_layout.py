"""The source stays easy to find one's way in."""

import ast
from collections import Counter

from support.paths import TESTS

MODULES = [path for top in ("floorsim", "ui") for path in (TESTS.parent / top).rglob("*.py")]


def test_a_public_class_name_is_defined_once():
    tops = (node for path in MODULES for node in ast.parse(path.read_text(encoding="utf-8")).body)
    names = Counter(node.name for node in tops if isinstance(node, ast.ClassDef) and not node.name.startswith("_"))
    assert [name for name, count in names.items() if count > 1] == []


def test_a_folder_holds_about_a_dozen_modules_at_most():
    sizes = Counter(path.parent for path in MODULES if path.name != "__init__.py")
    assert [folder.name for folder, size in sizes.items() if size > 15] == []
