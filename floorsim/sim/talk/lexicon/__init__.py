"""The words of a line: their spellings, the figures and names among them, and the phrases that they make."""
