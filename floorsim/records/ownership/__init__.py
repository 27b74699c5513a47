"""Puts a piece of work under the trainee who owns it, and reschedules the reviews that rested on it.

It may import study and the layers below it.
"""
