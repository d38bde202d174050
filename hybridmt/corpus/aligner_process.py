"""Aligns `given<TAB>predicted` lines from standard input in one direction.

For each line it prints, for each predicted word, the given word that it links to, counted from 1,
or 0 for none.
"""

import sys

from thot.alignment import EflomalAlignmentModel


def main() -> None:
    """Train on the whole input, then print its alignments."""
    model = EflomalAlignmentModel()
    model.emit_training_alignments = True
    model.deterministic = True
    model.num_samplers = 1
    model.seed = 1
    lengths = []
    for line in sys.stdin.buffer:
        given, predicted = (side.split() for side in line.decode().split("\t"))
        model.add_sentence_pair(given, predicted)
        lengths.append(len(predicted))
    if not lengths:
        return
    model.start_training()
    for _ in range(model.scheduled_iterations):
        model.train()
    model.end_training()
    for index, length in enumerate(lengths):
        links = model.get_training_alignment(index)[1].to_list()
        sys.stdout.write(" ".join(map(str, links[:length])) + "\n")


if __name__ == "__main__":
    main()
