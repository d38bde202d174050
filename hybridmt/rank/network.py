"""A small feed-forward network that predicts a word from the words around it, in NumPy.

A word is a row of three feature ids (itself, its beginning, its ending) whose embeddings are
summed, so rare and unseen forms share what their relatives learn. Training is a sampled softmax
over the batch's own words, and costs a fixed time for each example.
"""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from hybridmt import progress

Ids = NDArray[np.int32]
Floats = NDArray[np.float32]

_EMBEDDING, _HIDDEN, _OUTPUT = 48, 256, 96
_BATCH = 384
_DROPOUT = 0.25
_RATE, _DENSE_RATE = 0.04, 0.002

one_thread = partial(ThreadpoolController().limit, limits=1, user_api="blas")
"""These products are too small to share out, and idle BLAS threads spin on the other cores."""


class Network(NamedTuple):
    """The last column of `outputs` is a bias; `hidden` and `projection` end in a bias row."""

    inputs: Floats
    hidden: Floats
    projection: Floats
    outputs: Floats

    def save(self, folder: Path) -> None:
        """Write one array a file."""
        for name, array in self._asdict().items():
            np.save(folder / f"{name}.npy", array)

    @classmethod
    def load(cls, folder: Path) -> "Network":
        """Map what `save` wrote."""
        return cls(*(np.asarray(np.load(folder / f"{n}.npy", mmap_mode="r")) for n in cls._fields))

    def forward(self, context: Floats) -> tuple[Floats, Floats]:
        """The hidden layer, and the query whose product with a word's output row is its logit."""
        hidden = np.maximum(context @ self.hidden[:-1] + self.hidden[-1], 0)
        query = hidden @ self.projection[:-1] + self.projection[-1]
        query[:, -1] = 1
        return hidden, query


def embed(table: Floats, features: Ids) -> Floats:
    """The sum of the rows that the last axis of `features` names."""
    total: Floats = table[features[..., 0]] + table[features[..., 1]] + table[features[..., 2]]
    return total


def train(words: Ids, contexts: Ids, targets: Ids, epochs: int) -> Network:
    """`words` gives each word's features; `contexts` and `targets` index it, one example a row."""
    generator = np.random.default_rng(1)

    def noise(rows: int, columns: int, scale: float) -> Floats:
        return generator.standard_normal((rows, columns), dtype=np.float32) * np.float32(scale)

    size, width = int(words.max()) + 1, contexts.shape[1] * _EMBEDDING
    network = Network(
        noise(size, _EMBEDDING, 0.05),
        noise(width + 1, _HIDDEN, (2 / width) ** 0.5),
        noise(_HIDDEN + 1, _OUTPUT, _HIDDEN**-0.5),
        noise(size, _OUTPUT, 0.02),
    )
    squares = [np.full(size, 1e-4, np.float32), np.full(size, 1e-4, np.float32)]
    dense = [_Adam(network.hidden), _Adam(network.projection)]
    # A word's chance to be in a batch at all, by which its sampled logit is corrected.
    shares = (np.bincount(targets, minlength=len(words)) + 1e-3) / len(targets)
    sampled = np.log(-np.expm1(-_BATCH * shares)).astype(np.float32)
    order = np.concatenate([generator.permutation(len(targets)) for _ in range(epochs)])
    for start in progress.track(range(0, len(order), _BATCH)):
        batch, pace = order[start : start + _BATCH], min(1, 2.2 - 2.1 * start / len(order))
        kept = generator.random((len(batch), contexts.shape[1], 1), dtype=np.float32) > _DROPOUT
        scale = kept * np.float32(1 / (1 - _DROPOUT))
        used, slots = np.unique(contexts[batch], return_inverse=True)
        slots = slots.reshape(len(batch), -1)
        context = (embed(network.inputs, words[used])[slots] * scale).reshape(len(batch), -1)
        hidden, query = network.forward(context)
        rivals, right = np.unique(targets[batch], return_inverse=True)
        outputs = embed(network.outputs, words[rivals])

        error = query @ outputs.T - sampled[rivals]
        error = np.exp(error - error.max(axis=1, keepdims=True))
        error /= error.sum(axis=1, keepdims=True)
        error[np.arange(len(batch)), right] -= 1
        d_query = error @ outputs
        d_query[:, -1] = 0
        d_hidden = (d_query @ network.projection[:-1].T) * (hidden > 0)
        d_context = (d_hidden @ network.hidden[:-1].T).reshape(len(batch), -1, _EMBEDDING) * scale

        dense[0].step(np.vstack([context.T @ d_hidden, d_hidden.sum(axis=0)]), pace)
        dense[1].step(np.vstack([hidden.T @ d_query, d_query.sum(axis=0)]), pace)
        d_words = _sum_by(slots.ravel(), d_context.reshape(-1, _EMBEDDING), len(used))
        _adagrad(network.inputs, squares[0], words[used], d_words, pace)
        _adagrad(network.outputs, squares[1], words[rivals], error.T @ query, pace)
    return network


class _Adam:
    def __init__(self, weights: Floats) -> None:
        self._weights, self._steps = weights, 0
        self._mean, self._square = np.zeros_like(weights), np.zeros_like(weights)

    def step(self, gradient: Floats, pace: float) -> None:
        self._steps += 1
        self._mean += 0.1 * (gradient - self._mean)
        self._square += 0.01 * (gradient * gradient + 1e-12 - self._square)
        rate = pace * _DENSE_RATE * (1 - 0.99**self._steps) ** 0.5 / (1 - 0.9**self._steps)
        self._weights -= rate * self._mean / np.sqrt(self._square)


def _sum_by(groups: NDArray[np.intp], rows: Floats, count: int) -> Floats:
    width = rows.shape[1]
    totals = np.zeros(count * width, np.float32)
    np.add.at(totals, (groups[:, None] * width + np.arange(width)).ravel(), rows.ravel())
    return totals.reshape(count, width)


def _adagrad(table: Floats, squares: Floats, features: Ids, rows: Floats, pace: float) -> None:
    """One rate for each row of the table; each word's gradient goes to all of its features."""
    touched, groups = np.unique(features, return_inverse=True)
    gradient = _sum_by(groups.ravel(), np.repeat(rows, features.shape[1], axis=0), len(touched))
    squares[touched] += np.square(gradient).mean(axis=1)
    table[touched] -= gradient * (pace * _RATE / np.sqrt(squares[touched]))[:, None]
