"""The system that a fault tree stands for, and the refusals where it stands for none."""

from sigsym.core.errors import InvalidInputError, brief, listing
from sigsym.structure.circuit import NOT, Structure, constant_system
from sigsym.system import System


def monotone(structure: Structure | bool, cure: str) -> System | bool:
    """The system, or whether it works if nothing can change that. `cure` is the second one."""
    if isinstance(structure, bool):
        return structure
    try:
        return System._of(structure)._checked()
    except InvalidInputError as error:
        # With negations, only the diagram shows that the top event is constant.
        for works in (True, False):
            if error.args == constant_system(works).args:
                return works
        circuit, labels = structure.circuit, structure.components.labels
        places = sorted(circuit[gate.args[0]].data for gate in circuit if gate.kind == NOT)
        negated = [labels[place] for place in places]
        raise InvalidInputError(
            f"{error}. The tree negates {listing(negated, 20)}: fix the state of each, as in "
            f"given={{{brief(negated[0])}: True}} for an event that does not occur, {cure}"
        ) from None


def constant_top(works: bool, causes: str) -> InvalidInputError:
    """The refusal of a tree whose top event no component can change."""
    event, state = ("never occurs", "works") if works else ("is certain", "fails")
    return InvalidInputError(
        f"with {causes}, the top event {event} and the system always {state}, so there is no "
        "structure; choose other states with given=, or another gate with top="
    )
