"""Records the answers of a release, and compares today's with them.

An answer is a list of entries, each with a kind, the digits that it claims, and its values. A
result with symbols has a value at each of `POINTS`. Today's entry must agree to the digits of the
recorded one, and be of a kind at least as good. A refusal may become an answer, unless the input is
invalid. An answer may never become a refusal.
"""

import json
import signal
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import mpmath
import numpy
import sympy
from sympy import Lambda, Rational, exp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

import sigsym as ss

RECORD = Path(__file__).parent.parent / "data/answers-0.2.json"
REFUSAL = "refusal"
INVALID = "invalid/"  # begins the name of a case that must stay refused
MAKING = "making"  # stands for the questions if the subject itself is refused

EXACT_DIGITS, ARRAY_DIGITS, INTEGRAL_DIGITS, SAMPLE_DIGITS = 20, 14, 11, 7
WORKING_DIGITS = 25
DIGITS_LOST_IN_A_FORMULA = 2  # by putting numbers into one that has floats
MAY_BECOME = {
    "exact": {"exact"},
    "oo": {"oo"},
    "float": {"float", "exact"},
    "array": {"array"},
    "symbolic": {"symbolic", "exact", "oo"},
    "symbolic-float": {"symbolic-float", "symbolic", "float", "exact", "oo"},
    "integral": {"integral", "symbolic-float", "symbolic", "exact", "oo"},
}
# The release had a closed form for the integrals of these rates, where today's rules have none.
LEFT_TO_QUADRATURE = {
    "rate/rational of degree 4",
    "rate/sinc",
    "rate/root of a quadratic",
    "rate/over a root of a quadratic",
}

# All are seconds of processor time.
LONGEST_RECORDED_QUESTION = 5
LONGEST_RECORDED_CASE = 3  # after which it gets no further question
LONGEST_CASE = 30
NOTICEABLE_DELAY = 0.5
SLOWDOWN = 3

NAMES = ("t", "x", "a", "b", "c", "k", "r", "theta", "phi")
POINTS = [
    dict(zip(NAMES, map(Rational, values.split()), strict=True))
    for values in (
        "9/10 4/5 5/4 7/4 3/2 7/2 2/3 3/2 1/4",
        "11/4 1/5 3/5 3 2/3 1/2 5 1/3 2/5",
    )
]
_u, _v, _w = sympy.symbols("u v w")
FUNCTIONS = {
    "Fbar": Lambda(_u, (1 + _u) * exp(-2 * _u)),
    "Gbar": Lambda(_u, (1 + _u) ** -3),
    "rate_of": Lambda(_u, 1 + _u),
    "C": Lambda((_u, _v, _w), _u * _v * _w * (1 + (1 - _u) * (1 - _v) / 2)),
}
BREAKS = (Rational(1, 4), 1, 2, 4, 16, 256)


class Entry(NamedTuple):
    kind: str
    digits: int
    values: list[str]

    def __str__(self):
        return " ".join([self.kind, str(self.digits), *self.values])


class OutOfTime(BaseException):
    """Not an Exception, which SymPy might catch and go on."""


@contextmanager
def time_limit(seconds):
    def stop(*_):
        raise OutOfTime

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds, NOTICEABLE_DELAY)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def grows_exponentially(function):
    return any(not e.exp.is_negative for e in function.atoms(sympy.exp))


def by_quadrature(integral):
    """Its value, or nan where that is in doubt."""
    ((variable, start, end),) = integral.limits
    if integral.free_symbols or integral.function.has(sympy.Integral):
        return sympy.nan
    if end == sympy.oo and any(grows_exponentially(e.exp) for e in integral.atoms(sympy.exp)):
        return sympy.nan  # mpmath would work out exp(-exp(t)) at enormous times
    function = sympy.lambdify(variable, integral.function.doit(), "mpmath")
    corners = [side for r in integral.atoms(Relational) for side in r.args if side.is_number]
    inner = {point for point in (*BREAKS, *corners) if start < point < end}
    with mpmath.workdps(EXACT_DIGITS):
        breaks = [mpmath.mpf(decimal(point)) for point in (start, *sorted(inner), end)]
        try:
            value, error = mpmath.quad(function, breaks, error=True, maxdegree=4)
        except ArithmeticError:  # as where exp(exp(t)) overflows
            return sympy.nan
    is_settled = error < min(abs(value), 1) * 10 ** -(INTEGRAL_DIGITS + 2)
    return sympy.sympify(value) if is_settled else sympy.nan


def at(expression, point):
    for call in expression.atoms(AppliedUndef):
        expression = expression.replace(call.func, FUNCTIONS[call.func.__name__])
    expression = expression.xreplace({f: Rational(f) for f in expression.atoms(sympy.Float)})
    expression = expression.doit(integrals=False)
    expression = expression.subs({s: point[s.name] for s in expression.free_symbols})
    return expression.xreplace({i: by_quadrature(i) for i in expression.atoms(sympy.Integral)})


def decimal(number):
    """Its digits, "inf", or "nan" for what is no real number."""
    value = sympy.N(number, WORKING_DIGITS)
    if value == sympy.oo:
        return "inf"
    if not (value.is_Number and value.is_finite):
        return "nan"
    return mpmath.nstr(sympy.Float(value, WORKING_DIGITS).num, EXACT_DIGITS + 1)


def entry_of(result):
    result = sympy.sympify(result, strict=True)
    if result == sympy.oo:
        return Entry("oo", EXACT_DIGITS, ["inf"])
    if result.has(sympy.Integral):
        return Entry("integral", INTEGRAL_DIGITS, [decimal(at(result, POINTS[0]))])
    floats = [mpmath.libmp.prec_to_dps(f._prec) for f in result.atoms(sympy.Float)]
    digits = min([EXACT_DIGITS, *floats])
    if not result.free_symbols and not result.atoms(AppliedUndef):
        return Entry("float" if floats else "exact", digits, [decimal(result)])
    values = [decimal(at(result, point)) for point in POINTS]
    if floats:
        return Entry("symbolic-float", digits - DIGITS_LOST_IN_A_FORMULA, values)
    return Entry("symbolic", digits, values)


def written(question, result):
    if result is REFUSAL:
        return REFUSAL
    if isinstance(result, numpy.ndarray):
        digits = SAMPLE_DIGITS if question == "sample" else ARRAY_DIGITS
        return str(Entry("array", digits, [repr(float(value)) for value in result]))
    is_single = isinstance(result, sympy.Expr) and not result.is_Matrix
    return "; ".join(str(entry_of(one)) for one in ([result] if is_single else result))


def entries(answer):
    parts = (part.split() for part in answer.split("; "))
    return [Entry(kind, int(digits), values) for kind, digits, *values in parts]


def is_close(old, new, digits):
    if old in (new, "nan"):
        return True
    with mpmath.workdps(WORKING_DIGITS):
        old, new = mpmath.mpf(old), mpmath.mpf(new)
        return mpmath.isfinite(old) and abs(new - old) <= abs(old) * mpmath.mpf(10) ** (1 - digits)


def keeps(old, new):
    """Whether an entry is as good as the recorded one."""
    values = new.values * len(old.values) if len(new.values) == 1 else new.values
    pairs = zip(old.values, values, strict=False)
    return new.kind in MAY_BECOME[old.kind] and all(is_close(*pair, old.digits) for pair in pairs)


def by_quadrature_too(entry):
    """The entry as it would be had the release left an integral in it."""
    if entry.kind == "exact":
        return Entry("float", ARRAY_DIGITS + 1, entry.values)
    if entry.kind == "symbolic":
        return Entry("integral", INTEGRAL_DIGITS, entry.values[:1])
    return entry


def agrees(name, old, new):
    if old == REFUSAL:
        return new == REFUSAL or not name.startswith(INVALID)
    if new == REFUSAL:
        return False
    old, new = entries(old), entries(new)
    if name in LEFT_TO_QUADRATURE:
        old = [by_quadrature_too(entry) for entry in old]
    return len(old) == len(new) and all(map(keeps, old, new))


def timed(function, *arguments):
    """The result or the refusal, and the seconds that it took."""
    start = time.process_time()
    try:
        result = function(*arguments)
    except ss.SigsymError:
        result = REFUSAL
    return result, time.process_time() - start


def compared(name, case, recorded):
    """A line for each difference from the record, and the seconds that sigsym took."""
    make, questions = case
    subject, seconds = timed(make)
    if MAKING in recorded and not name.startswith(INVALID):
        return [], 0
    if subject is REFUSAL:
        was_refused = set(recorded.values()) == {REFUSAL}
        return [] if was_refused else [f"{name}: is now refused"], seconds
    if MAKING in recorded:
        recorded = dict.fromkeys(questions, REFUSAL)
    lines = []
    for question, old in recorded.items():
        result, taken = timed(questions[question], subject)
        seconds += taken
        new = written(question, result)
        if not agrees(name, old, new):
            lines.append(f"{name}: {question}\n    was {old}\n    now {new}")
    return lines, seconds


def recording(name, case):
    """The answers that come in time, and the seconds that they took."""
    make, questions = case
    with time_limit(LONGEST_RECORDED_QUESTION):
        subject, seconds = timed(make)
    if subject is REFUSAL:
        return {MAKING: REFUSAL}, seconds
    answers = {}
    for question, put in questions.items():
        if seconds > LONGEST_RECORDED_CASE:
            break
        try:
            with time_limit(LONGEST_RECORDED_QUESTION):
                result, taken = timed(put, subject)
                answers[question] = written(question, result)
            seconds += taken
        except (OutOfTime, Exception) as error:
            print(f"{name}: {question} is left out: {error!r}", flush=True)
    return answers, seconds


def load():
    return json.loads(RECORD.read_text("utf-8"))


def write(cases, names):
    record = load() if RECORD.exists() else {}
    for name in names:
        try:
            answers, seconds = recording(name, cases[name])
        except (OutOfTime, Exception) as error:
            print(f"{name} is left out: {error!r}", flush=True)
            continue
        record[name] = {"seconds": round(seconds, 2), "answers": answers}
        in_order = {known: record[known] for known in cases if known in record}
        RECORD.write_text(json.dumps(in_order, indent=1) + "\n", "utf-8")


def report(name, case, recorded):
    try:
        with time_limit(LONGEST_CASE):
            lines, seconds = compared(name, case, recorded["answers"])
    except OutOfTime:
        return [f"{name}: no answer in {LONGEST_CASE} s"]
    except Exception as error:
        return [f"{name}: raises {error!r}"]
    if seconds > SLOWDOWN * recorded["seconds"] + NOTICEABLE_DELAY:
        lines.append(f"{name}: slower, {seconds:.2f} s for {recorded['seconds']} s")
    return lines


def main(cases, arguments):
    """The exit status."""
    parts = [argument for argument in arguments if argument != "--write"] or [""]
    names = [name for name in cases if any(part in name for part in parts)]
    print(f"sigsym {ss.__version__} in {Path(ss.__file__).parent}", flush=True)
    if "--write" in arguments:
        write(cases, names)
        return 0
    record = load()
    names = [name for name in names if name in record]
    changed = 0
    for name in names:
        if lines := report(name, cases[name], record[name]):
            changed += 1
            print(*lines, sep="\n", flush=True)
    print(f"{changed} of {len(names)} cases changed")
    return 1 if changed else 0
