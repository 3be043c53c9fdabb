"""The system that a fault tree stands for, and the refusals where it stands for none."""

from collections.abc import Hashable

from sigsym.core.errors import (
    InvalidInputError,
    Message,
    Option,
    Phrase,
    Wording,
    listing,
    message_of,
)
from sigsym.diagram.building.compile import compile_structure
from sigsym.diagram.model import Diagram
from sigsym.structure.circuit import NOT, Structure
from sigsym.system import System

# A refusal lists at most this many negated events.
_MOST_LISTED = 20


def monotone(structure: Structure | bool, other_cure: Wording) -> System | bool:
    """The system, or a bool if it always works or always fails.

    A structure that is not monotone is refused, with the advice to fix the negated events.
    `other_cure` continues that sentence.
    """
    if isinstance(structure, bool):
        return structure
    try:
        return System._of(structure)._checked()
    except InvalidInputError as error:
        # With negations, only the diagram shows that the top event is constant.
        if error._constant_state is not None:
            return error._constant_state
        negated = _negated_events(structure)
        advice = Phrase(
            "The tree negates {}: fix the state of each, as in {} for an event that does not "
            "occur{}",
            listing(negated, _MOST_LISTED),
            Option("given", {negated[0]: True}),
            other_cure,
        )
        raise InvalidInputError(message_of(error).with_advice(advice)) from None


def top_diagram(structure: Structure) -> Diagram | bool:
    """The diagram of a structure that need not be monotone, or a bool if it is constant.

    The fold gives the probability that it works, and nothing else may be asked of it.
    """
    try:
        return compile_structure(structure, must_be_monotone=False)
    except InvalidInputError as error:
        if error._constant_state is None:
            raise
        return error._constant_state


def _negated_events(structure: Structure) -> list[Hashable]:
    circuit = structure.circuit
    places = sorted(circuit[gate.args[0]].data for gate in circuit if gate.kind == NOT)
    return [structure.components.labels[place] for place in places]


def constant_top(works: bool, causes: str) -> InvalidInputError:
    """The refusal of a tree whose top event no component can change."""
    if works:
        outcome = "never occurs and the system always works"
    else:
        outcome = "is certain and the system always fails"
    cause = f"with {causes}, the top event {outcome}, so there is no structure"
    cure = Phrase(
        "choose other states with {}, or another gate with {}", Option("given"), Option("top")
    )
    return InvalidInputError(Message(cause, cure))
