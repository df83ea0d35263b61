"""What a set of assets will do over time under a policy's rules: failures, planned replacements and their cost."""
