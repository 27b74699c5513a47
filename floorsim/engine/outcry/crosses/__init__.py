"""The five crosses, a module for each. `judging` applies what they all need, and then the one that was named."""
