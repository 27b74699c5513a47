"""`python -m floorsim_ui`, for where the `floorsim` command is not on the path."""

import sys

from floorsim_ui.entry_point import main

sys.exit(main())
