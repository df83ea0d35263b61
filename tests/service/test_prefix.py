"""Serving under a path prefix."""

import pytest

from service.version import code_version
from workers import presence


@pytest.mark.parametrize(
    ("settings", "sent", "headers"),
    [
        ({"path_prefix": "/tools/wear"}, "/tools/wear", {}),
        ({"path_prefix": "/tools/wear"}, "", {"X-Forwarded-Prefix": "/other"}),
        ({}, "", {"X-Forwarded-Prefix": "/tools/wear/"}),
    ],
    ids=["passed on", "stripped", "named by the proxy"],
)
def test_every_address_has_the_prefix(make_client, redis, example, settings, sent, headers):
    client = make_client(**settings)
    presence.announce(redis, code_version(), "this test")
    accepted = client.post(f"{sent}/v1/plan", json=example, headers=headers | {"Prefer": "respond-async"})
    assert accepted.headers["Location"] == f"/tools/wear/v1/jobs/{accepted.json['id']}"
    assert client.get(f"{sent}/openapi.json", headers=headers).json["servers"] == [{"url": "/tools/wear"}]


@pytest.mark.parametrize("named", ["https://elsewhere.example", "/a/../b", "/a b"])
def test_a_header_that_is_no_path_is_passed_over(client, named):
    assert "servers" not in client.get("/openapi.json", headers={"X-Forwarded-Prefix": named}).json


def test_keys_guard_the_routes_under_a_prefix_too(make_client, example):
    assert make_client(path_prefix="/w", api_keys=("k",)).post("/w/v1/plan", json=example).status_code == 401
