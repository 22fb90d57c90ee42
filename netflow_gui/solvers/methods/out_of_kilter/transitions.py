"""The changes of state that an iteration can bring: Figs. 1 and 2 of the paper.

Any arc may also stay in its state.
"""

from netflow_gui.solvers.reduction.kilter import Kilter

BREAKTHROUGH = tuple((state, Kilter(state - state % 3)) for state in Kilter if state.is_out)
"""Flow changes and reduced costs do not, so an arc can only come into kilter in its own row."""

NON_BREAKTHROUGH = (
    # The reduced cost falls on an arc that leaves the labelled nodes,
    (Kilter.ALPHA, Kilter.BETA),
    (Kilter.ALPHA_2, Kilter.BETA),
    (Kilter.ALPHA_2, Kilter.BETA_2),
    (Kilter.ALPHA_2, Kilter.GAMMA_2),
    (Kilter.BETA, Kilter.GAMMA),
    (Kilter.BETA_2, Kilter.GAMMA_2),
    # and it rises on one that enters them.
    (Kilter.GAMMA, Kilter.BETA),
    (Kilter.GAMMA_1, Kilter.BETA),
    (Kilter.GAMMA_1, Kilter.BETA_1),
    (Kilter.GAMMA_1, Kilter.ALPHA_1),
    (Kilter.BETA, Kilter.ALPHA),
    (Kilter.BETA_1, Kilter.ALPHA_1),
)
