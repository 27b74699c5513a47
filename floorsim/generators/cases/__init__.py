"""Case files: invented scenes in which a client asks for a shortcut of a kind for which firms have been fined."""
