"""Python itself is the oracle: only these tests ever give an expression to `eval`."""

import random
from itertools import product

import pytest

from solver import CSP, InputError

VARIABLES = {"a": "-2..2", "b": [-3, 0, 1], "c": "0..2", "s": ["red", "", "b'c"]}
FUNCTIONS = {"all_different": lambda *terms: len(set(terms)) == len(terms)}
FORMS = [
    *(
        f"# {symbol} #"
        for symbol in ["+", "-", "*", "//", "%", "<", "<=", ">", ">=", "==", "!=", "and", "or"]
    ),
    *("-#", "+#", "(not #)", "(#)", "(#)", "# if (#) else #", "# < # <= #", "# or # or #"),
    *("abs(#)", "min(#, #)", "max([#, #, #])", "sum([#, #])", "sum((#,), #)", "bool(#)"),
    *("(# in [#, #])", "(# not in {#, 1})", "(# in ())", "(# in (#,))", "all_different(#, #, #)"),
    *("(# in range(#))", "(# in range(#, #))", "(# not in range(#, #, 2))", "(#) ** 2"),
    *("(# in range(#, #, -3))", "(s == 'red')", '(s < "b\'d")', "(s in ['', 'red'])"),
    "(max(s, 'c') == ('c' if # else s))",
]


def random_text(rng, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(["a", "b", "c", "a", "b", "0", "1", "3", "True", "0x2", "c ** c"])
    first, *rest = rng.choice(FORMS).split("#")
    return first + "".join(random_text(rng, depth - 1) + piece for piece in rest)


def python_accepts(code, assignment):
    try:
        return bool(eval(code, FUNCTIONS, assignment))
    except ZeroDivisionError:
        return False


def accepted(csp):
    every = (dict(zip(csp.names, values, strict=True)) for values in product(*csp.domains))
    return [tuple(each.values()) for each in every if csp.check(each) is None]


@pytest.mark.parametrize("seed", range(10))
def test_an_expression_means_what_it_does_in_python_also_once_written_back(seed):
    rng = random.Random(seed)
    for _ in range(60):
        text = random_text(rng, rng.randint(1, 3))
        csp = CSP(VARIABLES, [text, text])  # a long text has a template from its second reading
        copy, code = CSP.from_native(csp.to_native()), compile(text, "", "eval")
        for values in product(*csp.domains):
            expected = python_accepts(code, dict(zip(csp.names, values, strict=True)))
            for constraint in csp.constraints + copy.constraints:
                assert constraint.holds(values) == expected, (text, values)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("(x or 5) == 5", [0]),
        ("(x and 7) + 1 == 8", [-2, -1, 1, 2]),
        ("-x ** 2 == -4", [-2, 2]),
        ("2 ** x ** 2 == 16", [-2, 2]),
        ("2 ** x >= 0", [0, 1, 2]),
        ("not 4 // x == 2", [-2, -1, 1]),
        ("x == 0 or 4 // x == 2", [0, 2]),
        ("trunc_div(x, 2) == 0 and trunc_mod(x, 2) < 0", [-1]),
        ("x * 2**62 * 4 == 2**64", [1]),
        ("sum(x, x, 1) == 3", [1]),
        ("all_different(x, 0) and all_different([x, 1])", [-2, -1, 2]),
        ("x\n  in[1,\n 2]", [1, 2]),
        ("False", []),
    ],
)
def test_the_finer_points_of_meaning(text, values):
    assert accepted(CSP({"x": "-2..2"}, [text])) == [(value,) for value in values]


def test_names_may_have_subscripts_be_functions_or_be_quoted():
    names = ["x[0][1]", "y[1,2]", "min", "état", "a.b", "New York", "1", "in[0]"]
    text = (
        "x[0][1] + y[1, 2] + min(min, 5) + état + a.b + var('New York') + var('1') + var('in[0]')"
    )
    csp = CSP(dict.fromkeys(names, "0..1"), [f"{text} == 8 * 1"])
    assert accepted(csp) == accepted(CSP.from_native(csp.to_native())) == [(1,) * 8]


def test_texts_of_one_shape_keep_their_own_variables_and_numbers():
    first = CSP({"x": "0..3", "y": "0..3"}, ["x - 3 == y"])
    second = CSP({"y": "0..3", "x": "0..3", "3": [9]}, ["x - 3 == y"])
    assert (accepted(first), accepted(second)) == ([(3, 0)], [(0, 3, 9)])
    with pytest.raises(InputError, match="x is a string"):
        CSP({"x": ["a"], "y": "0..3"}, ["x - 3 == y"])


@pytest.mark.parametrize("padding", ["", " + 0" * 50])
def test_texts_of_one_shape_are_each_held_to_the_limits(padding):
    variables = {"x": "0..3", "y": "0..999999"}
    assert CSP(variables, [f"2 ** x{padding} == 8"]).check({"x": 3, "y": 0}) is None
    with pytest.raises(InputError, match="100,000 bits"):
        CSP(variables, [f"2 ** y{padding} == 8"])


@pytest.mark.parametrize("joint", [" - ", " or "])
def test_ten_thousand_terms_are_no_trouble(joint):
    names = [f"x{number}" for number in range(10_000)]
    csp = CSP(dict.fromkeys(names, "0..1"), [joint.join(names)])
    copy = CSP.from_native(csp.to_native())
    ones, zeros = dict.fromkeys(names, 1), dict.fromkeys(names, 0)
    assert copy.check(ones) is None
    assert copy.check(zeros) is not None


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("__import__('os').getpid() > a", "cannot call '__import__'"),
        ("os.system('x')", "cannot call 'os.system'"),
        ("a < z", "unknown variable 'z'"),
        ("a.real", "unknown variable 'a.real'"),
        ("a / 2", "use //"),
        ("a = 2", "use =="),
        ("a & b", "use and"),
        ("a < 1.5", "not an integer"),
        ("a < 007", "not an integer"),
        ("a in 0..5", r"range\(0, 6\)"),
        ("a <", "ends too soon"),
        ("", "ends too soon"),
        ("(a", r"expected '\)'"),
        ("a b", "unexpected 'b'"),
        ("a == not b", "unexpected 'not'"),
        ("lambda: 1", "unexpected 'lambda'"),
        ("sum(a for a in [1])", "write the terms out"),
        ("s == 'red", "not closed"),
        (r"s == '\d'", "bad escape"),
        ("s == 1", "s is a string and 1 an integer"),
        ("a in ['red']", "'red' is a string and a an integer"),
        ("all_different(a, s)", "s is a string and a an integer"),
        ("s + 1 > 0", "s is a string, not a number"),
        ("s", "s is a string, not a number"),
        ("(a if b else s) == 1", "s is a string and a an integer"),
        ("(a, b) == (1, 2)", "use a table"),
        ("sum({a, b}) == 1", "not a set"),
        ("a in b", "takes a list"),
        ("abs(a, b)", "takes 1 argument"),
        ("min([])", "at least 1"),
        ("a in range(0, 5, b)", "step"),
        ("a < 9**9**9", "100,000 bits"),
        ("a < ((9**99)**99)**99", "100,000 bits"),
        pytest.param("a < " + "9" * 5000, "too long", id="digits"),
        pytest.param("(" * 5000 + "a" + ")" * 5000, "nested more than", id="brackets"),
        pytest.param("a" + " // 2" * 5000, "nested more than", id="quotients"),
        pytest.param("(0 < " * 45 + "a" + " < 2)" * 45, "written out", id="doubling"),
    ],
)
def test_a_bad_expression_is_refused_with_its_constraint_and_cause(text, complaint, monkeypatch):
    monkeypatch.setattr("solver.csp.audit.MAX_NODES", 20_000)
    with pytest.raises(InputError, match=f"constraint 2 .*{complaint}"):
        CSP(VARIABLES, ["a != b", text])


def test_damaged_text_is_refused_or_means_what_python_says():
    rng = random.Random(1)
    read = 0
    for _ in range(3000):
        letters = list(random_text(rng, 2))
        at = rng.randrange(len(letters))
        letters[at : at + rng.randrange(3)] = rng.choice(["", *"()[],'-*<.1a \\", " not "])
        text = "".join(letters).strip()
        try:
            (constraint,) = CSP(VARIABLES, [text]).constraints
        except InputError:
            continue
        if "**-" in text.replace(" ", ""):  # a fraction in Python, and no value here
            continue
        values = {"a": 2, "b": 1, "c": 1, "s": "red"}
        try:
            expected = python_accepts(text, values)
        except TypeError:  # as for sum(a, b), which only Python refuses
            continue
        read += 1
        assert constraint.holds(list(values.values())) == expected, text
    assert read > 300
