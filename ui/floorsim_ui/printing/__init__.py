"""Makes PDF files, and lays out the training record.

It may import plain_text, the kit and floorsim.
"""
