"""The commands that compute with no server: `call`, `import` and `schedule`. `service/cli.py` has their flags."""
