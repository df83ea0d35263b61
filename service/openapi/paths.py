"""The routes, with the headers and the answers that they share."""

from typing import Any

from service.openapi.components import Components
from service.operations import OPERATIONS
from service.operations.operation import Operation
from service.problems import MEDIA_TYPE
from service.schemas.protocol import HealthSchema, JobSchema, ProblemSchema
from service.schemas.upload import Option, Upload

_PROBLEMS = {
    "400": ("Malformed", "The body is not valid JSON, or not a valid multipart form."),
    "401": ("Unauthorized", "The API key is missing or wrong."),
    "404": ("NotFound", "There is no such job for this key, or it has expired."),
    "409": ("Cancelled", "The job was cancelled while the request waited for it."),
    "413": ("TooLarge", "The body is over the size limit, or the work ran out of memory."),
    "414": ("AddressTooLong", "The address, with its query, is too long. Options can go in a form instead."),
    "415": ("WrongMediaType", "The body is not of a media type that the route takes."),
    "422": ("Invalid", "The request has no answer, or is over a limit. `errors` says where, and what would do."),
    "429": ("TooManyRequests", "The key is over its rate. Try again after `Retry-After`."),
    "431": ("HeadersTooLarge", "The headers are too many or too long."),
    "500": ("Fault", "The request met a fault in the service."),
    "503": ("Unavailable", "The queue or the workers cannot take the work now. Try again after `Retry-After`."),
    "504": ("Overrun", "The job ran past its time limit."),
}
_RETRY = {"Retry-After": "Seconds to wait before trying again."}
_PROBLEM_HEADERS = {"401": {"WWW-Authenticate": "The `Bearer` challenge."}, "429": _RETRY, "503": _RETRY}
_REQUEST_ID = "X-Request-Id"
_REQUEST_HEADERS = {
    "Prefer": "`wait=N` waits up to N seconds for the result (10 by default). `respond-async` answers 202 at once.",
    "Cache-Control": "`no-cache` computes the result again.",
    _REQUEST_ID: "Names the request in the service's logs. One is made up if this is missing or unfit for a log.",
}


def paths(components: Components) -> dict[str, Any]:
    computations = {f"/v1/{name}": {"post": _computation(each, components)} for name, each in OPERATIONS.items()}
    job = {"200": _json("The job.", components.refer(JobSchema()))} | _problems(
        components, "401", "404", "413", "414", "431", "503"
    )
    shown = "The job. If it has succeeded, its route has a table, and `Accept` prefers `text/csv`: that table."
    job_or_table = job | {"200": _with_table(_json(shown, components.refer(JobSchema())))}
    identifier = {"name": "id", "in": "path", "required": True} | _text("The `id` from a 202 answer.")
    forget = {"name": "forget", "in": "query", "schema": {"type": "boolean", "default": False}}
    forget["description"] = "Also remove the job, its request and its result, cached too. The job is then a 404."
    healthy = {"200": _json("It is.", components.refer(HealthSchema()))}
    ready = healthy | _problems(components, "503")
    text = {"description": "The metrics.", "content": {"text/plain": {"schema": {"type": "string"}}}}
    metrics = {"200": text} | _problems(components, "401")
    keyless: dict[str, Any] = {"security": []}
    routes: dict[str, Any] = computations | {
        "/v1/jobs/{id}": {
            "parameters": [identifier],
            "get": _route("get_job", "jobs", "A job's status, and its result once it has one", job_or_table),
            "delete": _route("cancel_job", "jobs", "Cancel a job", job | _problems(components, "422"))
            | {"parameters": [forget]},
        },
        "/healthz": {"get": _route("healthz", "health", "Whether the service is alive", healthy) | keyless},
        "/readyz": {"get": _route("readyz", "health", "Whether Redis and a worker are there", ready) | keyless},
        "/metrics": {"get": _route("metrics", "health", "Counts and timings, in Prometheus's text format", metrics)},
    }
    _identify(routes, components)
    return routes


def _identify(routes: dict[str, Any], components: Components) -> None:
    """Give every answer the header that names its request."""
    header = components.add("headers", _REQUEST_ID, _text("Names the request in the service's logs."))
    inline = [
        response
        for route in routes.values()
        for method in route.keys() - {"parameters"}
        for response in route[method]["responses"].values()
        if "$ref" not in response
    ]
    for response in (*inline, *components.document()["responses"].values()):
        response["headers"] = response.get("headers", {}) | {_REQUEST_ID: header}


def _computation(operation: Operation, components: Components) -> dict[str, Any]:
    result = _json("The result.", components.refer(operation.result))
    result["headers"] = {"Cache-Status": _text("`wearcast; hit` if the result came from the cache.")}
    if operation.csv:
        result = _with_table(result) | {"description": "The result, or its table if `Accept` prefers `text/csv`."}
    accepted = _json("The work goes on. Ask `Location` for its result.", components.refer(JobSchema()))
    accepted["headers"] = {"Location": _text("The job."), "Retry-After": _text("Seconds to wait before asking.")}
    responses = {"200": result, "202": components.add("responses", "Accepted", accepted)}
    responses |= _problems(
        components, "400", "401", "409", "413", "414", "415", "422", "429", "431", "500", "503", "504"
    )
    name = operation.name.replace("/", "_").replace("-", "_")
    request, example = operation.request, dict(operation.example)
    if isinstance(request, Upload):
        query = [_parameter(option, example) for option in request.options.values()]
        content = _file_content(request, example["file"])
    else:
        query, content = [], {"application/json": {"schema": components.refer(request), "example": example}}
    return _route(name, "computations", operation.summary, responses) | {
        "description": operation.description,
        "parameters": query
        + [
            components.add("parameters", header, {"name": header, "in": "header"} | _text(description))
            for header, description in _REQUEST_HEADERS.items()
        ],
        "requestBody": {"required": True, "content": content},
    }


def _parameter(option: Option, example: dict[str, Any]) -> dict[str, Any]:
    schema: dict[str, Any] = {"type": "integer", "minimum": 0} if option.whole else {"type": "string"}
    if option.choices:
        schema["enum"] = list(option.choices)
    if option.repeatable:
        schema = {"type": "array", "items": schema}
    elif option.default is not None:
        schema["default"] = option.default
    parameter = {"name": option.name, "in": "query", "description": option.description, "schema": schema}
    return parameter | ({"example": example[option.name]} if option.name in example else {})


def _file_content(upload: Upload, example: str) -> dict[str, Any]:
    file = {"description": upload.description, "type": "string", "format": "binary"}
    part = file | {"description": f"{upload.description} Repeat the field for a history in several files."}
    form = {"type": "object", "properties": {"file": part}, "required": ["file"]}
    # Generators of clients know no other media type for a file.
    return {"application/octet-stream": {"schema": file, "example": example}, "multipart/form-data": {"schema": form}}


def _with_table(response: dict[str, Any]) -> dict[str, Any]:
    headers = {"Content-Disposition": _text("With CSV, a name for the file."), "Vary": _text("`Accept`.")}
    return response | {
        "content": response["content"] | {"text/csv": {"schema": {"type": "string"}}},
        "headers": response.get("headers", {}) | headers,
    }


def _route(name: str, tag: str, summary: str, responses: dict[str, Any]) -> dict[str, Any]:
    return {"operationId": name, "tags": [tag], "summary": summary, "responses": responses}


def _problems(components: Components, *statuses: str) -> dict[str, Any]:
    content = {MEDIA_TYPE: {"schema": components.refer(ProblemSchema())}}
    responses = {}
    for status in statuses:
        name, description = _PROBLEMS[status]
        headers = {header: _text(meaning) for header, meaning in _PROBLEM_HEADERS.get(status, {}).items()}
        response = {"description": description, "content": content, "headers": headers}
        responses[status] = components.add("responses", name, response)
    return responses


def _json(description: str, schema: dict[str, str]) -> dict[str, Any]:
    return {"description": description, "content": {"application/json": {"schema": schema}}}


def _text(description: str) -> dict[str, Any]:
    return {"description": description, "schema": {"type": "string"}}
