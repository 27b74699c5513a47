"""The calculators, each a form beside the engine's answer."""
