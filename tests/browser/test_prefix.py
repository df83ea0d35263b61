"""The page and /docs under a path prefix."""

import pytest
from playwright.sync_api import expect

from tests.processes import serving

pytestmark = pytest.mark.slow


def test_the_page_and_the_documentation_stay_under_the_prefix(make_page, tmp_path, redis_url):
    with serving(tmp_path, WEARCAST_PATH_PREFIX="/tools/wear", WEARCAST_WORKERS="1", REDIS_URL=redis_url) as server:
        page, asked = make_page(server), []
        page.on("request", lambda request: asked.append(request.url))
        with page.expect_response("**/v1/plan") as planned:
            page.goto("/tools/wear#part")
        assert planned.value.ok
        page.goto("/tools/wear/docs")
        expect(page.get_by_text("/v1/fleet/plan").first).to_be_visible()
        expect(page.locator(".servers select")).to_have_value("/tools/wear")
        page.close()
    assert all("/tools/wear" in url for url in asked)
