"""Results in a few readable lines. Each operation names its own summary, which takes the result's parsed JSON."""
