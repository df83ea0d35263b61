"""The examples in the domain's docstrings and in its docs page run, and print what they say."""

import doctest
import importlib
import pkgutil
from pathlib import Path

import domain


def test_docstring_examples():
    names = ["domain", *(module.name for module in pkgutil.walk_packages(domain.__path__, "domain."))]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


def test_the_examples_of_the_library_page():
    page = Path(__file__).parents[2] / "docs/library.md"
    examples = doctest.DocTestParser().get_doctest(page.read_text("utf-8").replace("```", ""), {}, page.name, None, 0)
    result = doctest.DocTestRunner().run(examples)
    assert (result.failed, result.attempted > 10) == (0, True)
