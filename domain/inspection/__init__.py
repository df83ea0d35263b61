"""How often to test for a hidden failure, or to inspect for a warning of one."""
