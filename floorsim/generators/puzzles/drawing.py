"""Draws a puzzle from a seed."""

from floorsim.generators.puzzles import allocation_ideas, auction_ideas, fate_ideas, market_ideas, stock_order_ideas
from floorsim.generators.puzzles.ideas import PuzzleIdea
from floorsim.sim.dice import pick
from floorsim.sim.situations.puzzle_kinds import PuzzleKind
from floorsim.tasks.puzzle.puzzle import Puzzle

_MODULES = (allocation_ideas, fate_ideas, market_ideas, auction_ideas, stock_order_ideas)
IDEAS: tuple[PuzzleIdea, ...] = tuple(idea for module in _MODULES for idea in module.IDEAS)


def choose_idea(kind: PuzzleKind, seed: int, level: int | None = None) -> PuzzleIdea:
    return pick([idea for idea in IDEAS if idea.kind is kind and level in (None, idea.level)], kind, seed)


def draw(kind: PuzzleKind, seed: int, level: int | None = None) -> Puzzle:
    return choose_idea(kind, seed, level).draw(seed)


def vary(puzzle: Puzzle, seed: int) -> Puzzle:
    """The same idea with new numbers or, for a puzzle that names no idea, another of its kind."""
    same = next((idea for idea in IDEAS if (idea.kind, idea.name) == (puzzle.kind, puzzle.idea)), None)
    return same.draw(seed) if same else draw(puzzle.kind, seed)
