"""How long and how hot the searches for an order run."""

from typing import NamedTuple

from pmviz.layout.options import Effort

# The board counts in whole numbers, so it has importance in tenths.
UNIT = 10

# Temperatures, in crossings of two average edges. One more crossing is taken one time in 5 when hot, in 12 when
# warm, and next to never when cold.
HOT, WARM, COLD = 0.6, 0.4, 0.1
# The temperature falls in this many even steps, and progress is reported after each.
STEPS = 16


class OrderBudget(NamedTuple):
    """The work of a search, in vertices visited. It is `per_segment` for each segment of a small graph, stays at
    `least_cap` for a middling one, and is `cap_per_segment` for each segment of a large one.
    """

    per_segment: int
    least_cap: int
    cap_per_segment: int
    rounds: int
    """The number of rounds that share the work."""
    most_rounds: int
    """The number of rounds that may run if some of them end early."""

    def work(self, segments: int, share: float) -> int:
        """Gives the work for a component that has this share of the document's edges."""
        return min(self.per_segment * segments, max(int(self.least_cap * share), self.cap_per_segment * segments))


# Each effort searches 10 to 40 times as long as the one before. `normal` stays under a second on a usual graph.
BUDGETS: dict[Effort, OrderBudget] = {
    "fast": OrderBudget(5_000, 10_000_000, 500, 1, 1),
    "normal": OrderBudget(200_000, 70_000_000, 2_000, 6, 16),
    "best": OrderBudget(2_500_000, 1_500_000_000, 50_000, 16, 64),
}
