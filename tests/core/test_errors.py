import copy
import pickle

import pytest

import sigsym as ss
from sigsym.core.errors import ByInterface, Message, Option, Phrase, message_of, naming, worded


def in_capitals(option):
    return option.name.upper()


def refusal():
    cure = Phrase("pass {}{}", Option("header", False), ByInterface(python=" or call f()"))
    return ss.InvalidInputError(Message("'{} top=' is odd", cure).at("line 2"))


def test_each_interface_words_the_same_parts():
    error = refusal()
    assert str(error) == "line 2: '{} top=' is odd; pass header=False or call f()"
    assert error.args == (str(error),)
    assert worded(message_of(error), in_capitals) == "line 2: '{} top=' is odd; pass HEADER"


def test_a_cure_that_is_left_out_leaves_no_separator():
    assert worded(Message("a cause", ByInterface(python="a cure")), in_capitals) == "a cause"


def test_naming_keeps_the_class_and_the_parts():
    with pytest.raises(ss.InvalidInputError) as caught, naming(lambda: "a.csv"):
        raise refusal()
    message = message_of(caught.value)
    assert message.places == ("a.csv", "line 2")
    assert worded(message, in_capitals) == "a.csv: line 2: '{} top=' is odd; pass HEADER"


def test_a_plain_string_is_a_message():
    with pytest.raises(ss.TooLargeError) as caught, naming(lambda: "a.csv"):
        raise ss.TooLargeError("a cause; pass header=False")
    assert caught.value.args == ("a.csv: a cause; pass header=False",)
    assert worded(message_of(caught.value), in_capitals) == str(caught.value)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_holds_only_the_text(protocol):
    data = pickle.dumps(refusal(), protocol)
    assert b"Message" not in data
    for error in pickle.loads(data), copy.deepcopy(refusal()):
        assert type(error) is ss.InvalidInputError and error.args == refusal().args


def test_only_the_outermost_call_gives_advice(limit):
    limit("diagram_nodes", 3)
    with pytest.raises(ss.TooLargeError) as caught:
        ss.System("x1 x4 | x2 x5 | x1 x3 x5 | x2 x3 x4").survival_signature({"a": range(1, 6)})
    assert str(caught.value).count("Or sample") == 1
    assert ".estimate_survival_signature(types), or count" in str(caught.value)


def test_braces_in_the_name_of_a_file_are_text(write, limit):
    limit("file_size", 2)
    with pytest.raises(ss.TooLargeError, match=r"a\{\}\.txt has 3 bytes"):
        ss.read(write("1 2", "a{}.txt"))
