"""The theory of the Gittins index on finite models, in exact arithmetic.

>>> import exact_gittins as eg
>>> model = eg.load("shared-coin")
>>> bool(eg.check_f4(model)), eg.index_value(model), eg.optimal_value(model)
(False, RandomVariable(3/2), RandomVariable(25/16))
"""

from .allocation.bellman import optimal_policy, optimal_value
from .allocation.enumeration import policies, strategies
from .allocation.formulas import companion, decreasing_function, whittle_function
from .allocation.index_policies import index_policy, index_value
from .allocation.model import Arm, Model
from .allocation.proof_processes import proof_processes
from .allocation.solution import solve
from .allocation.strategy import LookAheadError, Policy, Strategy
from .allocation.synchronization import renewal_time, synchronization
from .allocation.timeline import explicit_strategy, operational_time, surrender_value
from .allocation.value_functions import optimal_function
from .chains.bandit import Bandit
from .chains.bernoulli import BernoulliArm, bernoulli_table
from .chains.markov import MarkovArm
from .chains.unrolling import couple, unroll
from .errors import InputError, LimitError
from .files.reading import examples, load, loads
from .files.writing import dumps, save
from .filtrations.f4 import check_f4
from .filtrations.filtration import Filtration
from .filtrations.martingales import check_martingale, snell_envelope
from .filtrations.stopping_points import (
    check_stopping,
    stopped_sigma_algebra,
    stopped_value,
    stopping_points,
    stopping_times,
)
from .size_limits import limits
from .probability.independence import check_independence
from .probability.numbers import exact
from .probability.partition import Partition
from .probability.space import SampleSpace
from .probability.variable import RandomVariable
from .stopping.piecewise import PiecewiseLinear

__version__ = "0.1.0"
