"""The screens of a live class: the instructor's console and projector, and a trainee's seat."""
