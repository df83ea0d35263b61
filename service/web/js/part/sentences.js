// A recommendation in words.

import { amount, format, percent, singular } from "../core/numbers.js";

function rounded(value, digits, direction = Math.round) {
  const step = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return Number((direction(Number((value / step).toPrecision(12))) * step).toPrecision(digits));
}

/** The interval and its range in as few digits as keep them within the range: costs can jump just past its end. */
function spoken({ interval, near_optimal: [from, to] }) {
  for (let digits = 2;; digits++) {
    const [low, high] = [rounded(from, digits, Math.ceil), to == null ? null : rounded(to, digits, Math.floor)];
    const best = Math.min(Math.max(rounded(interval, digits), low), high ?? Infinity);
    if ((best >= low && Math.abs(best / interval - 1) < 0.05) || digits === 8) return { best, low, high, digits };
  }
}

export function shortAdvice(advice, unit) {
  if (advice.interval == null) return "run it to failure";
  const { best, digits } = spoken(advice);
  return `replace every ${best === 1 ? singular(unit) : amount(best, unit, digits)}`;
}

/** The decision, and the sentences that follow it. */
export function headline(advice, unit, costs) {
  if (advice.interval == null) {
    const cheap = costs.failure <= costs.preventive && advice.policy !== "minimal_repair";
    return [
      "Run it to failure.",
      cheap
        ? "A failure costs no more than a planned replacement, so replacing early cannot pay."
        : "On what is known, no interval pays against waiting for the part to fail.",
    ];
  }
  const { low, high, digits } = spoken(advice);
  const range = high == null ? `${format(low, digits)} upwards` : `${format(low, digits)} to ${format(high, digits)}`;
  const saving = advice.uncertainty.probability_worthwhile < 0.5
    ? "This is only a precaution: more likely than not, running to failure costs no more."
    : advice.saving != null
    ? `That saves ${percent(advice.saving)} against running to failure.`
    : advice.policy === "minimal_repair"
    ? "Patching it for ever would cost more and more."
    : "";
  return [
    `R${shortAdvice(advice, unit).slice(1)}.`,
    `${low === high ? "" : `Anything from ${range} costs about the same. `}${saving}`.trim(),
  ];
}

function whereBest({ interval, uncertainty }, unit) {
  const [low, high] = uncertainty.interval;
  if (low == null) {
    return `Knowing more would very likely ${
      interval == null ? "confirm it" : "show that running to failure is best"
    }.`;
  }
  if (high == null) {
    return `With more records the best interval could prove to be anything from ${
      amount(low, unit, 2)
    } to never replacing.`;
  }
  const between = `between ${format(low, 2)} and ${amount(high, unit, 2)}`;
  if (interval == null) return `Some interval ${between} probably pays, but too little is known to say which.`;
  return `The true best interval lies ${between}, with 90% confidence.`;
}

export function howSure(advice, unit, money) {
  const { interval, uncertainty } = advice;
  // The chance is counted from draws, which cannot show that anything is certain.
  const chance = percent(Math.min(Math.max(uncertainty.probability_worthwhile, 0.001), 0.999));
  return [
    whereBest(advice, unit),
    interval != null && `The chance that this plan beats running to failure is ${chance}.`,
    uncertainty.value_of_information > 0 &&
    `More records could save about ${money(uncertainty.value_of_information, 2)} at most.`,
  ].filter(Boolean).join(" ");
}

export function inService({ due_in: dueIn, failure_probability: risk }, unit) {
  if (dueIn === undefined) return null;
  if (dueIn === null) return "Leave the part now in service until it fails.";
  if (dueIn === 0) return "The part now in service is overdue.";
  return `The part now in service is due in ${amount(dueIn, unit, 2)}. Its chance of failing before then is ${
    percent(risk)
  }.`;
}
