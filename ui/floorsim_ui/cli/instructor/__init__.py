"""The instructor's commands: classes, people, records and assignments.

It may import the rest of cli, plain_text, printing and floorsim.
"""
