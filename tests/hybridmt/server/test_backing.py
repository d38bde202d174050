from hypothesis import given
from hypothesis import strategies as st

from hybridmt.server.backing import place, with_backing

SLOTS = st.lists(st.lists(st.sampled_from(["", *"abc"]), min_size=1, unique=True), max_size=8)


def arcs(slots):
    return [[{"word": w, "chosen": i == 0} for i, w in enumerate(slot)] for slot in slots]


@given(SLOTS, st.data())
def test_any_path_of_a_network_is_found_as_a_path(slots, data):
    words = [word for slot in slots if (word := data.draw(st.sampled_from(slot)))]
    taken = dict(zip(place(words, arcs(slots)), words, strict=True))
    assert list(taken) == sorted(taken) and len(taken) == len(words)
    assert all(taken.get(index, "") in slot for index, slot in enumerate(slots))


@given(SLOTS)
def test_the_combiners_own_path_keeps_its_slots(slots):
    own = [index for index, slot in enumerate(slots) if slot[0]]
    assert place([slots[index][0] for index in own], arcs(slots)) == own


def test_a_word_that_the_network_lacks_has_no_slot():
    assert place(["a", "x", "c"], arcs([["a"], ["b"], ["c"]])) == [0, None, 2]


def test_an_engine_that_has_a_word_only_in_a_later_output_is_a_runner_up():
    slot = [
        {"word": "a", "systems": ["one", "two"], "chosen": False},
        {"word": "b", "systems": ["two", "one"], "chosen": True},
    ]
    sentence = {
        "words": [{"form": "a"}],
        "engines": {"one": {"words": ["a"]}, "two": {"words": ["b"]}},
        "combiner": {"words": ["b"], "trace": {"network": {"slots": [{"arcs": slot}]}}},
    }
    [word] = with_backing(sentence)["words"]
    assert (word["engines"], word["runners_up"], word["slot"]) == (["one"], ["two"], 0)
    assert word["alternatives"] == [{"form": "b", "engines": ["two"], "runners_up": ["one"]}]


def test_without_a_network_the_engines_outputs_are_compared():
    outputs = {"one": "a b c", "two": "a x c", "moved": "b c a"}
    sentence = {
        "words": [{"form": form} for form in "abc"],
        "engines": {name: {"words": text.split()} for name, text in outputs.items()},
        "combiner": None,
    }
    found = with_backing(sentence)
    assert [w["engines"] for w in found["words"]] == [[*outputs], ["one", "moved"], [*outputs]]
    assert found["words"][1]["alternatives"] == [
        {"form": "x", "engines": ["two"], "runners_up": []}
    ]
    assert found["same_as"] == {"engines": ["one"], "combiner": False}
