"""The steps of reading a class list: a file's cells, its headings, its tables, and who is in each row."""
