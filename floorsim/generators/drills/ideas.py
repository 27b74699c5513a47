"""An idea for a drill, and how a seed composes one from it."""

from collections.abc import Callable, Sequence

from msgspec import Struct

from floorsim.generators.drills import combinations
from floorsim.generators.drills.complications import COMPLICATIONS, Complication, Slot
from floorsim.generators.drills.complications import Family as Family
from floorsim.generators.drills.drill_builder import DrillBuilder
from floorsim.sim.dice import Dice
from floorsim.sim.situations.situation import Situation

_HOW_MANY = {1: (0, 1, 1, 1, 1), 2: (1, 1, 2, 2), 3: (1, 2, 2, 3)}  # complications at each level, drawn evenly


class DrillIdea(Struct, frozen=True):
    """`fact` names what differs between its two look-alikes, if it has them. `weight` is how often it is drawn."""

    family: Family
    level: int
    write: Callable[[DrillBuilder], None]
    fact: str = ""
    weight: int = 1
    needs: Slot = Slot.NONE  # what no complication may take

    @property
    def name(self) -> str:
        return self.write.__name__.replace("_", "-")

    @property
    def key(self) -> str:
        return f"{self.name}/{self.level}"

    def draw(self, seed: int) -> Situation:
        """An even seed and the odd one after it are look-alikes."""
        return self.compose(seed, self.complications(seed))

    def complications(self, seed: int) -> list[Complication]:
        """Some of those that the solver has kept for this idea, no two of which need the same place on the floor."""
        dice = self._dice(seed, "complications")
        wanted, chosen = dice.pick(_HOW_MANY[self.level]), list[Complication]()
        for name in dice.shuffled(combinations.KEPT.get(self.key, "").split()):
            candidate = COMPLICATIONS[name]
            if len(chosen) < wanted and not any(candidate.needs & other.needs for other in chosen):
                chosen.append(candidate)
        return [each for each in COMPLICATIONS.values() if each in chosen]

    def compose(self, seed: int, complications: Sequence[Complication]) -> Situation:
        """Each complication has dice of its own, so that leaving one out changes nothing else."""
        scene = DrillBuilder(self._dice(seed, "idea"), self.level, bool(seed % 2))
        self.write(scene)
        for complication in complications:
            scene.dice = self._dice(seed, complication.name)
            complication.add(scene)
        scene.dice = self._dice(seed, "series")
        return scene.situation()

    def _dice(self, seed: int, purpose: str) -> Dice:
        return Dice(self.key, seed // 2 if self.fact else seed, purpose)
