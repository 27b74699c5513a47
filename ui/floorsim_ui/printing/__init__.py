"""Worksheets and training records as PDF files.

It may import plain_text, the kit and floorsim.
"""
