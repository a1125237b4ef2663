"""`python -m offprint` is the `offprint` command."""

import sys

from _offprint.command import main

if __name__ == "__main__":
    sys.exit(main())
