"""What an instructor writes with: the sandbox, undo and redo, and the checks on a draft.

It may import course and the layers below it.
"""
