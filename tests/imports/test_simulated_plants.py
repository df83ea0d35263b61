"""A plant with known lives writes its log with random habits. It reads back as those lives, or as questions."""

import csv
import datetime as dt
import io

import numpy as np
import pytest

from service.imports import Unclear
from tests.imports.files import imported

START, DAYS = dt.date(2018, 1, 1), 2200
PARTS = {"seal": 300, "belt": 200, "bearing": 600}
HABITS = [
    "text",
    "routine",
    "undone",
    "split",
    "numbered",
    "placeholder",
    "downtime",
    "flag",
    "codes",
    "copies",
    "shuffled",
    "totals",
]


def simulate(rng):
    """The jobs, as (asset, part, day, failed), and the lives, as (part, age, failed). Each part starts with a job."""
    jobs, lives = [], []
    for asset in (f"P-{number}" for number in range(rng.integers(3, 9))):
        for part, scale in PARTS.items():
            today, interval = int(rng.integers(100)), int(scale * rng.uniform(0.8, 1.3))
            jobs.append((asset, part, today, False))
            while today + (age := min(life := 30 + int(scale * rng.weibull(2.5)), interval)) < DAYS - 5:
                today += age
                jobs.append((asset, part, today, life < interval))
                lives.append((part, age, life < interval))
            lives.append((part, DAYS - today, False))
    return jobs, sorted(lives)


def write(rng, jobs, habits):
    """The log, and the answers that someone who knows the plant would give to each question."""
    planned, failure = ("no", "yes")[::-1] if "flag" in habits else ("Z2", "Z1") if "codes" in habits else ("PM", "CM")
    rows = []

    def add(asset, part, day, failed, text, status="Completed", order=None):
        date = START + dt.timedelta(day) if day is not None else "2099-12-31"
        row = {"Order": order or 5000 + len(rows), "Asset": asset, "Component": part, "Date": date}
        row["Planned" if "flag" in habits else "Type"] = failure if failed else planned
        row |= {"Description": text.format(part), "Status": status, "Downtime (h)": round(rng.uniform(1, 9), 1)}
        rows.append(row)
        return row["Order"]

    for asset, part, day, failed in jobs:
        text = rng.choice(["Replace {}", "{} replaced", "REPLACE {}S"]).replace("{}S", "{}s")
        order = add(asset, part, day, failed, text)
        if "copies" in habits and rng.random() < 0.2:
            rows.append(rows[-1])
        if "split" in habits and failed and rng.random() < 0.6:
            add(asset, part, day + int(rng.integers(1, 4)), True, text, order=order)
        if "routine" in habits:
            add(asset, part, min(day + int(rng.integers(8, 25)), DAYS), False, rng.choice(["Grease {}", "Inspect {}"]))
        if "undone" in habits and rng.random() < 0.3:
            status = rng.choice(["Overdue", "Not Completed", "Cancelled"])
            add(asset, part, min(day + 12, DAYS), False, "Replace {}", status)
    add("P-0", "guard", DAYS, False, "Replace {}")
    if "placeholder" in habits:
        add("P-1", "seal", None, False, "Replace {}")
    if "shuffled" in habits:
        rng.shuffle(rows)
    described = bool(habits & {"text", "routine"})
    shown = {"Order": "numbered" in habits, "Component": "text" not in habits, "Description": described}
    shown |= {"Status": "undone" in habits, "Downtime (h)": "downtime" in habits}
    file = io.StringIO()
    writer = csv.DictWriter(file, [name for name in rows[0] if shown.get(name, True)], extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    if "totals" in habits:
        writer.writerow({writer.fieldnames[0]: "Total", "Downtime (h)": 1234})
    answers = {"renewal_words": ("replace",), "job_span": 3, "as_of": str(START + dt.timedelta(DAYS))}
    answers |= {"failure_words": (failure,), "layout": "event_log", "done_words": ("Completed",)}
    return file.getvalue(), answers


def check(seed):
    """How many rounds of questions it took to get the plant's lives back."""
    rng = np.random.default_rng(seed)
    jobs, truth = simulate(rng)
    habits = {habit for habit in HABITS if rng.random() < 0.35}
    log, answers = write(rng, jobs, habits)
    options = {"component_words": tuple(PARTS)} if "text" in habits else {}
    for rounds in range(3):
        try:
            result = imported(log, **options)
        except Unclear as first:
            for question in (first, *first.others):
                if (question.option, question.value) == ("failure_words", "Z2"):
                    options["replacement_words"] = ("Z2",)
                else:
                    options[question.option] = answers[question.option]
            continue
        read = [
            (group.name, age, failed)
            for group in result.groups
            for age, failed in zip(group.records.age.tolist(), group.records.failed.tolist(), strict=True)
        ]
        assert sorted(read) == truth, (seed, habits, options)
        assert not rounds or habits & {"routine", "split", "placeholder", "codes"}, (seed, habits)
        return rounds
    pytest.fail(f"Still asking: {seed}, {habits}, {options}")


@pytest.mark.parametrize("first", range(0, 150, 50))
def test_a_log_gives_the_true_lives_after_at_most_two_rounds_of_questions(first):
    assert max(map(check, range(first, first + 50))) <= 2
