"""What an instructor writes with: forms, the sandbox, and the checks on what she makes."""
