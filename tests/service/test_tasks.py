"""The function that workers are handed, with a division lent to /v1/plan: each expert is a piece."""

import json
from dataclasses import replace

import pytest

from domain.errors import InvalidInput
from service.operations import OPERATIONS
from service.operations.operation import Division, Round
from service.wiring import perform
from workers.horse import Failed
from workers.records import Step, Task

DIVISION = Division(
    split=lambda request: Round([b"%d" % expert.answer.mode for expert in request["evidence"].experts]),
    piece=lambda body, progress: body * 2,
    join=lambda request, results: b",".join([request["evidence"].method.encode(), *results]),
)


@pytest.fixture
def do(monkeypatch, example):
    def do(step, body=None, results=(), **functions):
        monkeypatch.setitem(OPERATIONS, "plan", replace(OPERATIONS["plan"], division=replace(DIVISION, **functions)))
        return perform(Task("plan", body or json.dumps(example).encode(), step, results), lambda fraction: None)

    return do


def test_a_request_is_split_and_joined(do):
    results = [do(Step.PIECE, piece) for piece in do(Step.START).bodies]
    assert do(Step.JOIN, results=results) == b"dirichlet_process,88,44,99"


def test_one_piece_is_no_division(do):
    whole = do(Step.WHOLE)
    assert json.loads(whole)["method"] == "dirichlet_process"
    assert do(Step.START, split=lambda request: Round([b"all"])) == whole


@pytest.mark.parametrize(("step", "function"), [(Step.START, "split"), (Step.PIECE, "piece"), (Step.JOIN, "join")])
@pytest.mark.parametrize(("error", "pointer"), [(InvalidInput("No.", "costs"), "/costs"), (OverflowError(), "")])
def test_what_the_maths_rejects_is_a_422_at_any_step(do, step, function, error, pointer):
    def refuse(*arguments):
        raise error

    with pytest.raises(Failed) as raised:
        do(step, **{function: refuse})
    assert (raised.value.failure["status"], raised.value.failure["errors"][0]["pointer"]) == (422, pointer)
