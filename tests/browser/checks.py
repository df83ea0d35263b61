"""What must hold of every view."""

from axe_playwright_python.sync_playwright import Axe


def settled(page):
    """Wait until a view is shown, and nothing in it waits for an answer."""
    ready = "() => document.querySelector('h1') && !document.querySelector('[aria-busy=true]')"
    page.wait_for_function(ready, polling=25)


def assert_accessible(page):
    """No serious or critical finding by axe."""
    # Colours are measured as they are at that moment, so a fade must end first.
    page.evaluate("document.getAnimations().forEach((animation) => animation.finish())")
    violations = Axe().run(page).response["violations"]
    grave = [each for each in violations if each["impact"] in ("serious", "critical")]
    assert not grave, [(each["id"], node["html"], node["failureSummary"]) for each in grave for node in each["nodes"]]


def assert_fits(page):
    """The page does not scroll sideways."""
    assert page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth") <= 0


def assert_whole(page):
    """No table is cut off, but for the grids that are typed into."""
    cut = "(all) => all.filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.ariaLabel)"
    assert page.locator(".scroller:not(.sheet .scroller)").evaluate_all(cut) == []
