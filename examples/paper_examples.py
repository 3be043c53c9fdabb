"""Write a LaTeX document with the five examples of arXiv:1312.7456, worked by sigsym.

Usage: python paper_examples.py [OUTPUT.tex]
"""

import sys
from pathlib import Path

import sympy

import sigsym as ss

x1, x2, x3, x4, x5 = sympy.symbols("x1:6")
bridge = ss.System(ss.coproduct(x1 * x4, x2 * x5, x1 * x3 * x5, x2 * x3 * x4))
small = ss.System(x1 * ss.coproduct(x2, x3))
q = ss.RelativeQuality.symbolic(3)

examples = {
    "the bridge": bridge.derive("reliability_polynomial"),
    "from its tail signature": bridge.tail_signature().derive("reliability_polynomial", "table"),
    "from its signature": bridge.signature().derive("reliability_polynomial", "table"),
    "back to the signature": bridge.domination().derive("signature", "reflection"),
    "dependent lifetimes": small.derive("probability_signature", "integral", q=q),
}
summary = ss.table({"bridge": bridge, "Example 5": small}, ["signature", "reliability_polynomial"])

parts = [r"\documentclass{article}", r"\usepackage{amsmath,amssymb}", r"\begin{document}"]
for number, (title, derivation) in enumerate(examples.items(), 1):
    parts += [rf"\section*{{Example {number}: {title}}}", derivation.to_latex()]
parts += [r"\section*{The two systems}", summary.to_latex(), r"\end{document}"]

path = Path(sys.argv[1] if len(sys.argv) > 1 else "paper_examples.tex")
path.write_text("\n".join(parts) + "\n", encoding="utf-8")
print(f"Wrote {path}; compile it with pdflatex.")
