"""Opens a CSV file or a workbook as sheets of cells.

It may import identity and files.
"""
