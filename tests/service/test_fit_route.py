"""/v1/lifetime/fit, from JSON to JSON."""

import pytest
from scipy import stats

from tests.service.calls import call, codes, refusal

RECORDS = {"age": [12, 19, 23, 31, 38, 44, 25, 50], "failed": [1, 1, 1, 1, 1, 1, 0, 0]}
FAMILIES = ["weibull", "lognormal", "gamma", "exponential", "gompertz"]


def test_every_fitted_lifetime_goes_on_to_other_routes():
    result = call("lifetime/fit", {"records": RECORDS, "families": FAMILIES})
    assert sorted(each["family"] for each in result["fits"]) == sorted(FAMILIES)
    assert result["lifetime"] == result["fits"][0]["lifetime"]
    for each in result["fits"]:
        curves = call("lifetime/evaluate", {"lifetime": each["lifetime"], "probabilities": [0.1, 0.5]})
        assert curves["quantiles"] == pytest.approx(each["quantiles"]["estimate"])
        for name, value in each["parameters"].items():
            assert value["estimate"] == pytest.approx(each["lifetime"][name])


def test_what_does_not_exist_is_null_and_explained():
    result = call("lifetime/fit", {"records": {"age": [100], "failed": [False], "count": [4]}, "shape": 2})
    lower = (2 * 4 * 100**2 / stats.chi2.ppf(0.95, 2)) ** 0.5
    assert result["fits"][0]["parameters"]["scale"] == {"estimate": None, "lower": pytest.approx(lower), "upper": None}
    assert result["lifetime"] is None
    assert codes(result) == ["no_failures"]


@pytest.mark.parametrize(("ages", "failed"), [([5, 9], [0, 0]), ([5, 9], [0, 1]), ([7, 7, 7], [1, 1, 1])])
def test_records_with_no_maximum_are_pointed_onward(ages, failed):
    error = refusal("lifetime/fit", {"records": {"age": ages, "failed": failed}})
    assert error["pointer"] == "/records"
    assert "`shape`" in error["detail"]
    assert "/v1/plan" in error["detail"]
