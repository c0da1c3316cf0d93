"""Each row in turn moves as near to its neighbours as its gaps allow, by least squares.

Source: the barycenters of Sugiyama, Tagawa and Toda (1981), with each row solved exactly by pooling adjacent violators.
Needs: ordered layers with dummies.
Gives: coordinates in linear time, less straight than those of `simplex`, for graphs too large for it.
"""

from pmviz.document.model import StageRecord
from pmviz.layout.common.frames import with_straight_walls
from pmviz.layout.common.relaxation import least_squares
from pmviz.layout.options import Options
from pmviz.layout.positioning.problem import MAIN_PATH, PositionProblem

# A long edge straightens only a little in each sweep down and up, so it takes this many.
_PASSES = 100


def relaxation(problem: PositionProblem, options: Options, record: StageRecord) -> list[float]:
    return relaxed(problem)


def relaxed(problem: PositionProblem, passes: int = _PASSES) -> list[float]:
    weights = [importance + MAIN_PATH * flow for importance, flow in zip(problem.importance, problem.flow, strict=True)]
    xs = least_squares(problem.graph, problem.separation, weights, passes)
    return with_straight_walls(problem.graph, list(problem.rules()), xs) if problem.graph.frames else xs
