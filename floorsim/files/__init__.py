"""Reads users' files: bytes as text, TOML as tables, and tables as typed records.

`InputError` is here. It may import market.
"""
