"""The data folder: the SQLite database, its migrations, the audit trail, the library and the backups.

It may import course and the layers below it.
"""
