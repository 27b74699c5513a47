"""The screens on which an instructor writes her own content."""
