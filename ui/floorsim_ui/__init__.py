"""The `floorsim` command, its terminal front end and its window."""

# Qt's font library loads the system's Expat. A Python that brings a newer one, as conda's does, must load its own
# first, or it can no longer read XML, and so no workbook.
import pyexpat  # noqa: F401
