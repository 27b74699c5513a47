"""Screens on which an instructor writes content: the library, the sandbox and the editors.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
