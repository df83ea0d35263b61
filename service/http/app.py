"""The application factory."""

from collections.abc import Callable

from flask import Flask

from service import wiring
from service.http import access, computations, documentation, errors, health, jobs, page
from service.http.metrics import Metrics
from service.http.observing import observed
from service.http.prefix import mounted
from service.http.results import Waiting
from service.settings import Settings


def create_app(
    settings: Settings, serving: Callable[[], bool] = lambda: True, shared_folder: str | None = None
) -> Flask:
    """Build the API. Once `serving` turns false, requests stop waiting for their jobs and answer 202.

    Processes that are forked from this one pool their metrics in `shared_folder`.
    """
    app = Flask(__name__, static_folder=None)
    # A doubled slash is a 404 like any other wrong path, and not a redirect in HTML.
    app.url_map.merge_slashes = False
    queue = wiring.jobs(settings)
    waiting = Waiting(settings, queue, serving)
    errors.register(app)
    access.register(app, settings)
    app.register_blueprint(computations.blueprint(settings, wiring.web_cache(settings), queue, waiting))
    app.register_blueprint(jobs.blueprint(queue, waiting))
    app.register_blueprint(health.blueprint(queue))
    app.register_blueprint(documentation.blueprint())
    app.register_blueprint(page.blueprint())
    metrics = Metrics(wiring.census_taker(settings), shared_folder)
    app.register_blueprint(metrics.blueprint())
    app.wsgi_app = observed(mounted(app.wsgi_app, settings.path_prefix), metrics)  # type: ignore[method-assign, assignment]
    return app
