"""The screen of ear training, and the stage on which its scenes play."""
