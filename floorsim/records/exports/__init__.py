"""Writes the records as spreadsheets and as xAPI statements.

It may import compliance, the gradebook, assignments, study and the layers below it.
"""
