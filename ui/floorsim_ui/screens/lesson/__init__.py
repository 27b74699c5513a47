"""The screens before and after a lesson's parts: its cards, and its summary."""
