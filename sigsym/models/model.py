"""A system with the numbers that its files give."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

import sympy
from sympy import Expr

from sigsym._stored import stored
from sigsym.calculus.times import T
from sigsym.core.cached import cached
from sigsym.core.errors import (
    ByInterface,
    InvalidInputError,
    Message,
    Phrase,
    counted,
    listing,
    naming,
    placed,
)
from sigsym.core.escape import latex_text
from sigsym.core.frozen import Frozen
from sigsym.core.types import Number
from sigsym.lifetimes.lifetime import Lifetime
from sigsym.models.top_event import constant_top, monotone
from sigsym.structure.circuit import COMPONENT, Structure
from sigsym.system import System

if TYPE_CHECKING:
    from sigsym.models.probabilities.events import Events
    from sigsym.models.probabilities.program import Instruction


@stored
class Model(Frozen):
    r"""A system with the probabilities that its files give. `read_model` makes one.

    The event :math:`i` has occurred at the time :math:`t` with probability :math:`q_i(t)`,
    independently of the others. Two models are equal when they have the same system, the same
    fixed events and the same expressions, whatever files they came from.

    References
    ----------
    Open-PSA Model Exchange Format, "Stochastic Layer".

    Examples
    --------
    >>> from sigsym import read_model
    >>> read_model("examples/models/fan.dft")
    <Model of 4 components: a Galileo fault tree with top gate NoAirflow>
    """

    _stored = ("_structure", "_fixed", "_steps", "_roots", "_places", "_place", "_description")
    # The structure, or True or False for a system that always works or always fails.
    _structure: Structure | bool
    # The events of probability 0 (True) or 1 (False), by label.
    _fixed: tuple[tuple[str, bool], ...]
    # The program that computes the probabilities of the events.
    _steps: "tuple[Instruction, ...]"
    # For each component, the step that gives its probability, or None if the files give none.
    _roots: tuple[int | None, ...]
    # The file and line of each step, and of the model as a whole, for refusals to name.
    _places: tuple[str, ...]
    _place: str
    _description: str

    def __init__(self, *args: object, **options: object) -> None:
        raise InvalidInputError("a Model comes from files; use read_model(path)")

    @property
    def description(self) -> str:
        """How the files were read, in one line.

        Examples
        --------
        >>> from sigsym import read_model
        >>> read_model("examples/models/fan.dft").description
        'a Galileo fault tree with top gate NoAirflow'
        """
        return self._description

    @property
    def fixed(self) -> dict[Hashable, bool]:
        r"""The events that the files make impossible or certain, in the form that `given` takes.

        An event maps to True if :math:`q_i \equiv 0`, and to False if :math:`q_i \equiv 1`. States
        that were passed as `given` are not among them.

        Examples
        --------
        >>> from sigsym import read_model
        >>> read_model("examples/models/feedwater.xml").fixed
        {'maintenance': True}
        """
        return dict(self._fixed)

    @property
    def system(self) -> System:
        """The system without the fixed events, with a component for each common-cause event.

        In a common-cause group, the component ``"a"`` is the independent failure of the member `a`,
        and ``"[a b]"`` is the event that fails just `a` and `b`.

        Examples
        --------
        >>> from sigsym import read_model
        >>> read_model("examples/models/feedwater.xml").system.components
        ('[pumpA pumpB]', 'pumpA', 'pumpB', 'tank', 'turbine')
        """
        if isinstance(self._system, bool):
            refusal = constant_top(self._system, "its flags, house events and given states")
            raise placed(refusal, self._place)
        return self._system

    def reliabilities(self, time: Number | None = None) -> dict[Hashable, Expr]:
        """The reliability :math:`p_i = 1 - q_i(t)` of each component of `system`.

        A float near 1 has more than 15 digits, so that :math:`1 - p_i` is right to 15 digits too.

        Parameters
        ----------
        time
            The mission time: a number or a symbol. It is needed only where a probability uses it.

        Examples
        --------
        >>> from sympy import Symbol
        >>> from sigsym import read_model
        >>> read_model("examples/models/fan.dft").reliabilities(Symbol("t"))["supply"]
        exp(-t/100000)
        """
        return self._events(time, range(len(self._roots))).reliabilities()

    def unreliability(self, time: Number | None = None) -> Expr:
        r"""The probability of the top event, :math:`1 - h(p_1, \dots, p_n)`.

        No cut set is truncated or approximated. Decimals give a float that is right in each of its
        15 digits, and a result with symbols is exact.

        Parameters
        ----------
        time
            The mission time: a number or a symbol. It is needed only where a probability uses it.

        References
        ----------
        Marichal (2015), Eq. (6), for :math:`h`.

        Examples
        --------
        >>> from sigsym import read_model
        >>> read_model("examples/models/fan.dft").unreliability(1000)
        0.0158164969858309
        """
        events = self._events(time, self._in_circuit())
        if isinstance(self._system, bool):
            return sympy.Integer(not self._system)
        return events.unreliability(self._system._diagram, self._system.components)

    def lifetime(self) -> Lifetime:
        """The time until the top event occurs.

        Each :math:`q_i` must be the distribution function of a lifetime. So a constant probability,
        a repaired component and a member of a common-cause group are refused.

        Examples
        --------
        >>> from sigsym import read_model
        >>> read_model("examples/models/fan.dft").lifetime().mean()
        15959.5959595960
        """
        system = self.system
        laws = self._events(T, self._in_circuit()).laws()
        # A component that is not in the circuit is irrelevant, so any law will do for it.
        any_law = next(iter(laws.values()))
        with naming(lambda: self._place):
            return system.lifetime({c: laws.get(c, any_law) for c in system.components})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        if self._numbers() != other._numbers():
            return False
        a, b = self._structure, other._structure
        if isinstance(a, bool) or isinstance(b, bool):
            return a is b
        try:
            return System._of(a) == System._of(b)
        except InvalidInputError:
            # Structures that are not monotone are equal only if they are written alike.
            return False

    def __hash__(self) -> int:
        return hash(self._numbers())

    def __repr__(self) -> str:
        return f"<Model {self._size()}: {self._description}>"

    def _formula(self) -> str:
        return latex_text(f"Model {self._size()}: {self._description}")

    def _size(self) -> str:
        if isinstance(self._structure, bool):
            return "that always works" if self._structure else "that always fails"
        return f"of {counted(len(self._roots), 'component')}"

    def _numbers(self) -> Hashable:
        """All that equality compares beside the structure."""
        return self._fixed, self._steps, self._roots

    @property
    def _has_numbers(self) -> bool:
        """Whether the files give a probability for any event, or the top event needs none."""
        return not self._roots or any(root is not None for root in self._roots)

    @property
    def _parameters(self) -> list[str]:
        """The names of the parameters that the top event needs and that have no value."""
        from sigsym.models.probabilities.program import SYMBOL, needed

        roots = [self._roots[i] for i in self._in_circuit()]
        used = needed(self._steps, [root for root in roots if root is not None])
        steps = [self._steps[i] for i in used]
        return [name for operation, _, name in steps if operation == SYMBOL]

    @cached
    def _system(self) -> System | bool:
        """The system, shown to be monotone, or a bool if it always works or always fails."""
        with naming(lambda: self._place):
            return monotone(self._structure, ", or give it the probability 0 or 1 in the file")

    def _in_circuit(self) -> list[int]:
        """The indices of the components that fixed events and house events have not cut off."""
        if isinstance(self._structure, bool):
            return []
        return sorted(gate.data for gate in self._structure.circuit if gate.kind == COMPONENT)

    def _events(self, time: Number | None, indices: Iterable[int]) -> "Events":
        """The events of these components at this time. Each must have a probability."""
        from sigsym.models.probabilities.events import Events

        labels = () if isinstance(self._structure, bool) else self._structure.components.labels
        steps = {labels[i]: self._roots[i] for i in indices}
        roots = {label: step for label, step in steps.items() if step is not None}
        if len(roots) < len(steps):
            missing = listing(label for label in steps if label not in roots)
            cure = Phrase(
                "write them in an Open-PSA or Galileo tree{}",
                ByInterface(python=", or give reliabilities to model.system.unreliability(p)"),
            )
            message = Message(f"there is no probability for {missing}", cure)
            raise InvalidInputError(message.at(self._place))
        return Events(self._steps, self._places, roots, time)
