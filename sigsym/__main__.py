"""Runs the command as `python -m sigsym`."""

from sigsym.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
