"""The home screen and its dialogs."""
