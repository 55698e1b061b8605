"""``python -m antlib`` is the ``antlib`` command."""

import sys

from antlib.cli import main

if __name__ == "__main__":
    sys.exit(main())
