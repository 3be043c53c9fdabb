"""A structure from a formula, as text or as a SymPy expression."""

import re
from typing import Any

import sympy

from sigsym.base.errors import InvalidInputError, brief
from sigsym.diagram.checks import structure_of_terms
from sigsym.files.cells import braced_sets
from sigsym.inputs.circuit import Builder, Structure
from sigsym.inputs.sets import from_sets
from sigsym.inputs.syntax import boolean_gate, tree_of
from sigsym.inputs.terms import expand
from sigsym.inputs.text import parse


def from_formula(formula: Any, components: Any) -> Structure:
    """The structure of a formula. Text may also list path sets in braces."""
    if isinstance(formula, str):
        if re.match(r"[\s$]*\\?\{", formula) and not re.search(r"[|&∐⊔*(]|\\amalg", formula):
            return from_sets(braced_sets(formula), components, "path")
        tree = parse(formula)
    elif isinstance(formula, sympy.Basic) and not isinstance(formula, sympy.Tuple | sympy.Set):
        tree = tree_of(formula)
    else:
        raise InvalidInputError(
            f"{brief(formula)} is not a formula; give text or a SymPy expression, or use "
            "System.from_path_sets, from_cut_sets, from_function, from_graph or sigsym.read"
        )
    builder = Builder()
    root = boolean_gate(tree, builder)
    if root is None:
        return structure_of_terms(expand(tree, builder.mentions.add), builder, components)
    return builder.finish(root, components)
