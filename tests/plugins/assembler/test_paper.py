"""The worked example of Jassem and Kowalski (2007)."""

from hybridmt_assembler.notation import format_rule

PLAIN = 'composed = false\nmerging = "strict"\nsynthesis = 0\n'
SENTENCE = "ich ziehe das grüne Stromkabel ab"


def test_the_two_graphs_give_five_and_seven_rules(workshop):
    rules = workshop.paper(PLAIN).engine("assembler").learned_rules()
    assert {(rule.kind, format_rule(rule, counted=False)) for rule in rules} == {
        ("dictionary", "A: schwarze -> czarny"),
        ("parsing", "AP: [A] -> [1]"),
        ("mixed", "NP: das [AP] Stromkabel -> [1] kabel zasilania"),
        ("mixed", "VP: ich ziehe [NP] ab -> odłączam [1]"),
        ("parsing", "S: [VP] -> [1]"),
        #
        ("discard", "X: der ->"),
        ("dictionary", "A: grüne -> zielony"),
        ("dictionary", "N: Knopf -> przycisk"),
        ("dictionary", "V: leuchtet -> świeci"),
        ("parsing", "NP: [A] [N] -> [1] [2]"),
        ("parsing", "VP: [V] -> [1]"),
        ("parsing", "S: [NP] [VP] -> [1] [2]"),
    }


def test_a_new_sentence_is_assembled_in_four_steps(workshop):
    [best] = workshop.assemble(workshop.paper(PLAIN), SENTENCE)
    assert best.words == ("odłączam", "zielony", "kabel", "zasilania")
    steps, below = [], best.trace["derivation"]
    while below:
        [step] = below
        steps.insert(0, (step["rule"], step["span"]))
        below = step["slots"]
    assert steps == [
        ("A: grüne -> zielony", [3, 4]),
        ("AP: [A] -> [1]", [3, 4]),
        ("NP: das [AP] Stromkabel -> [1] kabel zasilania", [2, 5]),
        ("VP: ich ziehe [NP] ab -> odłączam [1]", [0, 6]),
    ]
    assert (3, 1) in best.alignment


def test_the_default_options_translate_it_too(workshop):
    assert workshop.paper().translate([SENTENCE]) == ["odłączam zielony kabel zasilania"]


def test_strict_merging_refuses_what_soft_merging_counts(workshop):
    text = "ich ziehe das leuchtet Stromkabel ab"
    [soft] = workshop.assemble(workshop.paper("composed = false"), text)
    [strict] = workshop.assemble(workshop.paper(PLAIN), text)
    assert soft.words == ("odłączam", "świeci", "kabel", "zasilania")
    assert soft.features["category_clash"] == 1
    assert "Stromkabel" in strict.words
    assert strict.features["category_clash"] == 0
