import sys

from benchmarks.challenge.cli import main

if __name__ == "__main__":
    sys.exit(main())
