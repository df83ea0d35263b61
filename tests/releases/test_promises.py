"""What worked with a release works now: programs written against it, and what users stored with it.

Each folder here was written by one release, and is never edited. The page's tests open its saved study.
"""

import hashlib
import inspect
import json
import re
import tarfile
from dataclasses import fields
from functools import reduce
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import domain
from service import cli, tasks
from service.openapi import specification
from service.schemas.lifetimes import LIFETIME
from service.settings import Settings, variable
from tests.processes import serving
from tests.service.calls import JSON_ROUTES, call

RELEASES = sorted(sums.parent for sums in Path(__file__).parent.glob("*/SHA256SUMS"))
JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number", float: "number"}

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def each_line(name):
    lines = [
        pytest.param(json.loads(line), id=f"{release.name}:{number}")
        for release in RELEASES
        for number, line in enumerate((release / name).read_bytes().splitlines(), 1)
    ]
    return pytest.mark.parametrize("stored", lines)


def names_of(release):
    return json.loads((release / "names.json").read_bytes())


def typed_fields(value, pointer=""):
    """Each place in a document with its JSON type. `*` stands for any item of a list."""
    yield pointer, JSON_TYPES.get(type(value), "null")
    inner = value.items() if isinstance(value, dict) else (("*", each) for each in value) if type(value) is list else ()
    for name, each in inner:
        yield from typed_fields(each, f"{pointer}/{name}")


@each_release
def test_its_files_are_as_it_wrote_them(release):
    sums = dict(line.split()[::-1] for line in (release / "SHA256SUMS").read_text().splitlines())
    files = [file for file in release.iterdir() if file.name != "SHA256SUMS"]
    assert {file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in files} == sums


@each_line("requests.jsonl")
def test_a_request_is_answered_with_every_field_that_it_was(stored):
    route, _, query = stored["address"].removeprefix("/v1/").partition("?")
    body = stored["body"].encode()
    result = tasks.compute(route, body if route in JSON_ROUTES else tasks.find(route).pack(parse_qsl(query), body))
    promised = {(pointer, kind) for pointer, kinds in stored["fields"].items() for kind in kinds}
    # A figure that did not exist may do so now.
    assert {each for each in promised if each[1] != "null"} <= set(typed_fields(json.loads(result)))
    assert stored["fields"].keys() <= dict(typed_fields(json.loads(result))).keys()


@each_line("lifetimes.jsonl")
def test_a_lifetime_document_keeps_its_form_and_its_meaning(stored):
    document = stored["lifetime"]
    curves = call("lifetime/evaluate", {"lifetime": document, "times": stored["times"]})
    assert [curves["mean"], *curves["reliability"]] == pytest.approx([stored["mean"], *stored["reliability"]])
    advice = call("cost/optimize", {"lifetime": document, "costs": stored["costs"]})
    assert (advice["interval"], advice["cost_rate"]) == pytest.approx((stored["interval"], stored["cost_rate"]))
    written = LIFETIME.dump(LIFETIME.load(document))
    assert json.loads(json.dumps(written, default=lambda column: column.tolist())).keys() == document.keys()


@each_release
def test_its_data_folder_opens_with_its_jobs(release, tmp_path):
    with tarfile.open(release / "data-folder.tar.gz") as archive:
        archive.extractall(tmp_path / "data", filter="data")
    jobs = json.loads((release / "jobs.json").read_bytes())
    with serving(tmp_path) as server:
        finished, queued = (server.finished(f"/v1/jobs/{jobs[name]['job']['id']}") for name in ("finished", "queued"))
    assert jobs["finished"]["job"].items() <= finished.items()
    assert queued["result"]["interval"] == pytest.approx(call("cost/optimize", jobs["queued"]["request"])["interval"])


@each_release
def test_its_flags_and_settings_remain(release, capsys):
    names = names_of(release)
    assert set(names["settings"]) <= {variable(setting.name) for setting in fields(Settings)}
    for command, flags in names["flags"].items():
        with pytest.raises(SystemExit):
            cli.main([command, "--help"])
        assert set(flags) <= set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", capsys.readouterr().out))


def assert_takes(function, arguments):
    """The same arguments come first, none has lost its default, and any others have one."""
    now = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    assert [each.name for each in now[: len(arguments)]] == [name for name, _ in arguments]
    optional = [has_default for _, has_default in arguments] + [True] * (len(now) - len(arguments))
    assert all(each.default is not each.empty for each, needed in zip(now, optional, strict=True) if needed)


@each_release
def test_what_the_domain_exported_is_called_as_before(release):
    names = names_of(release)
    assert names["exports"].keys() <= set(domain.__all__)
    for name, promised in names["exports"].items():
        exported = getattr(domain, name)
        assert_takes(exported, promised["arguments"])
        for member, arguments in promised["members"].items():
            assert hasattr(exported, member) or member in exported.__dataclass_fields__
            if arguments is not None:
                assert_takes(getattr(exported, member), arguments)
    evidence = domain.Evidence([domain.Expert(domain.ThreePoints(5, 8, 15))])
    plan = domain.plan(evidence, domain.Question(domain.Costs(1, 9)))
    for *path, last in (each.split(".") for each in names["plan_attributes"]):
        assert hasattr(reduce(lambda value, step: value[0] if step == "0" else getattr(value, step), path, plan), last)


@each_release
def test_its_openapi_names_remain(release):
    names, now = names_of(release), specification()
    for method_and_path, promised in names["operations"].items():
        method, path = method_and_path.split()
        operation = now["paths"][path][method]
        assert operation["operationId"] == promised["id"]
        assert set(promised["parameters"]) <= {each.get("name") for each in operation.get("parameters", ())}
    for name, promised in names["schemas"].items():
        schema = now["components"]["schemas"][name]
        assert set(promised["fields"]) <= schema.get("properties", {}).keys(), name
        for field, choices in promised["choices"].items():
            assert set(choices) <= set(schema["properties"][field]["enum"]), name
        if name.endswith("Request"):
            assert set(schema.get("required", ())) <= set(promised["required"]), name
