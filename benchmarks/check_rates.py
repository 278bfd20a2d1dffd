"""How often `check_sampler` fails right samplers and wrong ones: python -m benchmarks.check_rates"""

import argparse
from collections.abc import Iterator

import numpy as np

from levyviz import check_sampler

from .planted import BatchSampler, algorithm_2, one_at_a_time, ours


def trials(rng: np.random.Generator) -> Iterator[tuple[str, BatchSampler, str, int | None, int]]:
    """A description, the sampler, the method and D to expect, and the number of runs."""
    yield "Right: Algorithm 1, D = 1", ours("kpw", 1, rng), "kpw", 1, 1000
    yield "Right: Algorithm 2, D = 2", ours("wiktorsson", 2, rng), "wiktorsson", 2, 1000
    yield "Right: Algorithm 1, D = 3, not given", ours("kpw", 3, rng), "kpw", None, 300
    yield "Right: Algorithm 1, D = 13, not given", ours("kpw", 13, rng), "kpw", None, 100
    yield "Right: Algorithm 2, D = 1, not given", ours("wiktorsson", 1, rng), "wiktorsson", None, 100
    yield "Right: Milstein tail, D = 1, not given", ours("milstein", 1, rng), "milstein", None, 200
    yield "Right: Milstein tail, D = 4, not given", ours("milstein", 4, rng), "milstein", None, 200
    yield "Right: Mrongowius–Rößler, D = 1", ours("mrongowius-roessler", 1, rng), "mrongowius-roessler", 1, 100
    for percent in (8, 4, 2):
        smaller = ours("wiktorsson", 2, rng, factor=1 - percent / 100)
        yield f"Areas {percent}% too small", smaller, "wiktorsson", None, 100
    for D in (10, 20):
        yield f"No tail, D = {D}", ours("kpw", D, rng), "wiktorsson", D, 50
    for D in (10, 20):
        yield f"A tail for each pair, D = {D}", algorithm_2("a tail for each pair", D, rng), "wiktorsson", D, 50


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="?", default="", help="run only the rows that have these words")
    words = parser.parse_args().words
    rng = np.random.default_rng()
    print("| Sampler | Runs | Failed |\n|---|--:|--:|")
    for row, (what, batch, method, D, runs) in enumerate(trials(rng)):
        if words in what:
            rng.bit_generator.state = np.random.PCG64(row).state  # A row's result does not depend on the other rows.
            failed = sum(not check_sampler(one_at_a_time(batch), method=method, D=D, rng=rng) for _ in range(runs))
            print(f"| {what} | {runs:,} | {failed} |", flush=True)


if __name__ == "__main__":
    main()
