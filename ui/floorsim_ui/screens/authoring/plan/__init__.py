"""The editor of a class plan, and its previews."""
