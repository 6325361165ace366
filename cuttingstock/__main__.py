"""`python -m cuttingstock`."""

from cuttingstock.cli import run

if __name__ == "__main__":
    run()
