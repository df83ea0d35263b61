"""The specification, and Swagger UI to read it with. Everything is served from here: plants often have no internet."""

from functools import cache
from importlib.resources import files

import orjson
from flask import Blueprint, Response, redirect, request, send_from_directory
from werkzeug import Response as BaseResponse

from service.openapi import specification

# The addresses are relative, so that the page also works behind a proxy that adds a prefix.
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Wearcast API</title>
<link rel="icon" href="docs/favicon-32x32.png">
<link rel="stylesheet" href="docs/swagger-ui.css">
<div id="specification"></div>
<script src="docs/swagger-ui-bundle.js"></script>
<script>SwaggerUIBundle({url: "openapi.json", dom_id: "#specification", deepLinking: true, validatorUrl: null})</script>
</html>
"""
_specification = cache(specification)


def blueprint() -> Blueprint:
    routes = Blueprint("documentation", __name__)
    assets = str(files("flask_swagger_ui") / "dist")

    @routes.get("/openapi.json")
    def openapi() -> Response:
        return Response(_specification_json(request.script_root), content_type="application/json")

    @routes.get("/docs")
    def page() -> str:
        return _PAGE

    @routes.get("/docs/<any('swagger-ui.css', 'swagger-ui-bundle.js', 'favicon-32x32.png'):name>")
    def asset(name: str) -> Response:
        return send_from_directory(assets, name)

    @routes.get("/docs/")
    def page_with_slash() -> BaseResponse:
        return redirect("../docs")

    return routes


def _specification_json(prefix: str) -> bytes:
    servers = {"servers": [{"url": prefix}]} if prefix else {}
    return orjson.dumps(_specification() | servers, option=orjson.OPT_NON_STR_KEYS)
