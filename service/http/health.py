"""`/healthz`: this process answers. `/readyz`: so would a job."""

from flask import Blueprint

from workers.jobs import Jobs


def blueprint(jobs: Jobs) -> Blueprint:
    routes = Blueprint("health", __name__)

    @routes.get("/healthz")
    def alive() -> dict[str, str]:
        return {"status": "ok"}

    @routes.get("/readyz")
    def ready() -> dict[str, object]:
        warnings = [{"code": code, "detail": detail} for code, detail in jobs.check().items()]
        return {"status": "ready", "warnings": warnings} if warnings else {"status": "ready"}

    return routes
