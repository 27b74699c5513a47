"""Screens around a run of tasks: its set-up, its bar, its review and its result.

It may import other screens, the kit, plain_text and floorsim, and never app.
"""
