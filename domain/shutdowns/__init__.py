"""Which replacements to make in which planned stops of the plant."""
