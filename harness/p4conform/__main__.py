"""`python -m p4conform` is the `p4conform` command."""

import sys

from p4conform.cli import main

sys.exit(main())
