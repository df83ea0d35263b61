"""The policies that can be asked for by name."""

from domain import checks
from domain.policies.age import AgeReplacement
from domain.policies.base import Policy
from domain.policies.block import BlockReplacement
from domain.policies.minimal_repair import MinimalRepair

POLICIES: dict[str, type[Policy]] = {each.name: each for each in (AgeReplacement, BlockReplacement, MinimalRepair)}

PolicyChoice = str | type[Policy]
"""A name from `POLICIES`, or any subclass of `Policy`."""


def policy_class(choice: PolicyChoice) -> type[Policy]:
    """The class of a policy that was asked for by name, or as a class."""
    if isinstance(choice, type):
        return choice
    checks.one_of(choice, POLICIES, "policy")
    return POLICIES[choice]
