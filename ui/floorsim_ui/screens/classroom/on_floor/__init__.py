"""The instructor on a floor: her line, her overruling of the referee, and both ends of a raised hand."""
