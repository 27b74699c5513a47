"""What happens in a pit without a person: the market's moves, the bots' steps, and the crowd's going quiet.

Each module's `turns` gives what is due at one pulse of the clock. None keeps any state, so a pit can be taken up again
from its journal alone.
"""
