"""The table of computations. Routes, the specification, workers and `wearcast call` all derive from it."""

from service.operations import calibration, decisions, dirichlet, fit, gamma, histogram, imports, scoring
from service.operations.fleet import route as fleet
from service.operations.operation import Operation

OPERATIONS: dict[str, Operation] = {
    operation.name: operation
    for module in (decisions, fleet, imports, fit, dirichlet, histogram, scoring, gamma, calibration)
    for operation in module.OPERATIONS
}
