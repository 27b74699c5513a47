"""What a person sees in a mock pit, in a class or alone: the frame, a screen for each role, and the debrief."""
