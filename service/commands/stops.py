"""The sheet of shutdowns: a row for each planned stop."""

import math
from typing import Any

from service.imports import ImportOptions, Unclear
from service.imports.sheet import Sheet
from service.imports.unclear import quoted

_HEADERS = {
    "name": "name shutdown stop outage turnaround shutdownname stopname",
    "date": "date day start startdate when",
    "setup_cost": "setupcost setup fixedcost",
    "hours": "hours work ofwork labour labor man available maxhours max",
    "budget": "budget maxcost",
    "-": "note notes comment comments remarks description end enddate",
}


def read_stops(data: bytes, options: ImportOptions, today: str) -> tuple[list[dict[str, Any]], list[str]]:
    """The stops to come, as a request has them, and notes. Any that are past are left out."""
    sheet = Sheet(data, _HEADERS, options, ("date",))
    if "date" not in sheet.at:
        raise Unclear('No column is called "Date". Give each stop its day.')
    (money, _), (hours, unit) = sheet.numbers("setup_cost", "budget", zero=True), sheet.numbers("hours", zero=True)
    if unit not in (None, "hours"):
        raise Unclear(f"The limit on work is in {unit}. Give it in hours.", column=sheet.column("hours").name)
    stops, past, dates = dict[str, dict[str, Any]](), [], sheet.dates("date")
    for place, (row, name, date) in enumerate(zip(sheet.rows, sheet.texts("name"), dates, strict=True)):
        if not name or date is None:
            raise Unclear("A stop needs a name and a date. Fill in both.", row=row)
        if date < today[:10]:
            past.append(f"Row {row}: {quoted(name)} was on {date}, before today, and is left out.")
        elif name in stops:
            raise Unclear(f"An earlier stop is called {quoted(name)} too. Give each its own name.", row=row)
        else:
            figures = {role: float(values[place]) for role, values in (money | hours).items()}
            stops[name] = {"name": name, "date": date} | {
                role: each for role, each in figures.items() if not math.isnan(each)
            }
    if not stops:
        raise Unclear(f"No stop is on or after today, {today[:10]}. Add those to come.")
    return sorted(stops.values(), key=lambda stop: stop["date"]), [*past, *(each.detail for each in sheet.caveats)]
