"""One trainee among bots: when the pit needs him, and a model of how each role is played from its view alone."""
