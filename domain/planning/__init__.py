"""The whole chain for one part, from answers and records to a decision."""
