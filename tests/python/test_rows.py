"""Shuffles, draws, symbols, tokens and counts are found as they are in a text."""

import collections
import enum
import random
import uuid

import numpy

import rngaudit
from python_support import PackageTest, generator

ROWS = 2000


def run(source, **keywords):
    return rngaudit.test(source, "classic", threads=1, **keywords)


class Rows(PackageTest):
    def of_lines(self, lines, *flags, status=0):
        (self.folder / "rows.txt").write_text("".join(f"{line}\n" for line in lines))
        return self.audit("rows.txt", "-b", "classic", "--threads", 1, *flags, status=status)

    def test_shuffles_in_each_form(self):
        decks = generator().permuted(numpy.tile(numpy.arange(8), (ROWS, 1)), axis=1)
        expected = self.of_lines(" ".join(map(str, deck)) for deck in decks)

        def one_deck_again_and_again():
            deck = []
            for deck[:] in decks.tolist():
                yield deck

        for source in (decks, decks.tolist(), iter(decks), one_deck_again_and_again,
                       map(tuple, decks), numpy.split(decks, 20)):
            with self.subTest(type(source).__name__):
                result = run(source)
                self.assert_same(result, expected)
                self.assertIn("shuffles of 0..7", str(result))

    def test_a_wrong_shuffle_of_named_cards_fails(self):
        rng = random.Random(1)

        def shuffled(is_naive):
            deck = [f"{rank} of spades" for rank in ("ace", "king", "queen", "jack", "ten")]
            for place in range(5):
                other = rng.randrange(0 if is_naive else place, 5)
                deck[place], deck[other] = deck[other], deck[place]
            return deck

        self.assertEqual([run(shuffled(is_naive) for _ in range(3 * ROWS)).verdict
                          for is_naive in (False, True)], ["pass", "fail"])

    def test_draws_as_sets(self):
        rng = random.Random(1)
        draws = [set(rng.sample(range(1, 50), 6)) for _ in range(ROWS)]
        self.assert_same(run(draws, range=(1, 49)), self.of_lines(
            (" ".join(map(str, sorted(draw))) for draw in draws), "--range", "1..49"))

    def test_rows_that_hold_plain_values(self):
        throws = generator().integers(1, 7, (5 * ROWS, 2))
        throws[:16] = [1, 2], [4, 3], [6, 5], [2, 5], [3, 1], [5, 4], [6, 1], [2, 6], *[[3, 4]] * 8
        self.assertEqual(run(throws).fingerprint, run(throws.ravel()).fingerprint)

    def test_no_column_of_numbers_is_dropped_or_asked_for(self):
        sound = generator().integers(500, size=ROWS)
        for first in (numpy.full(ROWS, 700), generator(2).integers(500, 1000, ROWS)):
            pairs = numpy.stack([first, sound], axis=1)
            for source in (pairs, pairs.tolist()):
                result = run(source, keep_going=True)
                self.assertEqual((result.verdict, result.values), ("fail", 2 * ROWS))

    def test_a_narrow_matrix_of_values_is_read_where_it_lies(self):
        words = generator().integers(2**16, size=(50 * ROWS, 4), dtype="u2")
        self.assertEqual(run(words, only="gap").to_dict()["source"]["format"], "uint16")

    def test_an_outcome_that_looks_like_a_comment_or_a_blank_line_counts(self):
        for odd in ("#", ""):
            for weight, verdict in ((1, "pass"), (9, "fail")):
                result = run(random.Random(1).choices(["x", "y", odd], [1, 1, weight], k=ROWS))
                self.assertEqual((result.verdict, result.values), (verdict, ROWS))
        lines = ["# A coin", *random.Random(1).choices(["heads", "tails"], k=200), "", "", ""]
        self.assertEqual(run(lines).values, 200)

    def test_symbols(self):
        side = enum.Enum("Side", "heads tails")
        names = generator().choice(["heads", "tails"], ROWS)
        expected = self.of_lines(names)
        for source in (names, names.tolist(), (side[name] for name in names)):
            self.assert_same(run(source), expected)

    def test_tokens_stay_out_of_the_report(self):
        rng = random.Random(1)
        tokens = [uuid.UUID(int=rng.getrandbits(128), version=4) for _ in range(ROWS)]
        result = run(tokens)
        self.assert_same(result, self.of_lines(tokens))
        self.assertFalse(result.to_dict().get("sample"))
        self.assertFalse(run(tokens + tokens[:1]))

    def test_counts(self):
        expected = self.of_lines(["side count", "heads 450", "tails 650"], status=1)
        for result in (run({"heads": 450, "tails": 650}), run([450, 650], as_="counts"),
                       run(numpy.array([450, 650]), **{"as": "counts"}),
                       run(collections.Counter({(0, 1): 450, "# a, b": 650}))):
            self.assert_same(result, expected)
        self.assertTrue(run(collections.Counter(generator().integers(1, 7, ROWS))))
        self.assertIn("♠", run({"♠": 900, "♥": 100, "♦": 100}).failures[0].finding)
        with self.assertRaisesRegex(rngaudit.Error, "count of 0"):
            run(collections.Counter([3] * ROWS))
        with self.assertRaisesRegex(TypeError, "whole number"):
            run({"heads": 0.5, "tails": 0.5})
