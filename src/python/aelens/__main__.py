"""`python -m aelens find ...` is the command `aelens find ...`."""

import sys

from .modelling._find.command import main

if __name__ == "__main__":
    if sys.argv[1:2] != ["find"]:
        sys.exit("usage: python -m aelens find ...; the program `aelens` has the other commands")
    sys.exit(main(sys.argv[2:]))
