"""Drills on the electronic market: the trainee works out on paper what the engine will do."""
