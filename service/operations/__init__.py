"""The table of computations. Routes, the specification, workers and `wearcast call` all derive from it."""

from service.operations import calibration, decisions, dirichlet, fit, gamma, histogram, imports, inspection, scoring
from service.operations.fleet import route as fleet
from service.operations.fleet import shutdowns
from service.operations.operation import Operation

OPERATIONS: dict[str, Operation] = {
    operation.name: operation
    for module in (
        decisions,
        fleet,
        shutdowns,
        imports,
        inspection,
        fit,
        dirichlet,
        histogram,
        scoring,
        gamma,
        calibration,
    )
    for operation in module.OPERATIONS
}
