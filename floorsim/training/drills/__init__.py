"""Seeded floor drills. Each is right by construction: 40% comes out whole, and no open ruling decides it."""
