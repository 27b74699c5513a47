"""Puts a piece of work under the trainee who owns it, and keeps that trainee's reviews true.

It may import study and the layers below it.
"""
