"""``python -m periodicity``."""

import sys

from periodicity._cli import main

if __name__ == "__main__":
    sys.exit(main())
