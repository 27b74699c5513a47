"""The commands of the terminal.

`commands` runs the one that the arguments name. It may import plain_text and floorsim, and the window only for the
commands that need Qt.
"""
