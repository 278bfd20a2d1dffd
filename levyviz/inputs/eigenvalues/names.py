"""What the name of a column, a row or a variable says about its numbers."""

import re
from typing import Literal

from .notation import any_of

Role = Literal["multiplicity", "derived", "total", "index", "eigenvalues", "values", "unknown"]

_INDEX = r"index|idx|id|no|nr|num|number|rank|mode|component|comp|pc|factor|dim|dimension|order|row|unnamed|[ijkn]"
_TRANSFORMED = r"sd|sdev|std|stdev|stddev|deviations?|sqrt|singular|svd\w*|log|ln|[ck]um\w*|inv|inverse|eig\w*ve[ck]\w*"
_ROLE_WORDS: dict[Role, str] = {  # The first that fits.
    "multiplicity": r"multiplicit\w*|mult|degenerac\w*|vielfachheit",
    "derived": rf"{_TRANSFORMED}|%|percent\w*|pct|prop|proportion|ratio|share|anteil|diff|difference|gap|error|imag\w*",
    "total": r"(?:sub)?totals?|sum|summe|somme|suma|gesamt\w*|trace|spur|mean|average|median|min|max|rest|others?|tail",
    "index": rf"^(?:eigenvalue (?:index|no|nr|number)|(?:(?:{_INDEX}) ?)+)$",
    "eigenvalues": r"eigs?|eigen|eig(?:en)?(?:val|wert|waard)\w*|evals?|etas?|η\w?|spectrum|propres?|autovalor\w*",
    "values": r"lam|lambdas?|λ\w?|values?|variances?|var|werte?",
}
_ROLES = {role: re.compile(rf"(?<!\w)(?:{words})(?!\w)") for role, words in _ROLE_WORDS.items()}
_RESCALING_WORDS = rf"{_TRANSFORMED}|chol\w*|multiplied|divided|scaled|times|units of|thousand|million|db"
RESCALING = re.compile(
    any_of(
        rf"(?<![^\W\d_])(?:{_RESCALING_WORDS})s?(?![^\W\d_])",  # A whole word, also in pca_sdev
        r"precision matrix|svd|√",
        r"10[\^⁻²³⁴⁵⁶]",  # in 10^-3
        r"[×x*] ?1(?:e|00)|\(1e",  # x 1000, (1e-3)
        r"(?-i:σ)(?![²^])",  # σ, but not σ² or Σ
    ),
    re.IGNORECASE,
)
"""A sign, such as "sdev" or "log", that the numbers may not be the eigenvalues themselves.

Do not add words for further languages. The dialog quotes every name that `means_eigenvalues` does not know.
"""

_MEANS_EIGENVALUES = re.compile(
    any_of(
        r"eigs?|eigen|eig(?:en)?(?:vals?h?|values?|werte?|waarden?)|evals?|propres?|autovalor(?:es|[ei])?",
        r"etas?|η\w?|lam|lambdas?|λ\w?|spectrum|variances?",
    )
)
_MEANS_MATRIX = re.compile(r"cov|covariance|kovarianz(?:matrix)?|q|c|sigma")
_MAY_ACCOMPANY = re.compile(r"values?|valeurs?|explained|cov|covariance|q|c|w")
"""Words that leave the meaning of a known name as it is, as in "eigenvalues of Q"."""
_SAYS_NOTHING = re.compile(rf"{_INDEX}|the|of|my|are|sorted|matrix|ans|out|arr|sheet")
_LONGEST_NAME = 100
"""Characters. The rest of a longer name is not read."""


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:_LONGEST_NAME])  # As in explainedVariance.
    return re.findall(r"[^\W\d_]+|%", spaced.lower())


def role_of(name: str) -> Role:
    words = " ".join(_words(name))
    return next((role for role, pattern in _ROLES.items() if words and pattern.search(words)), "unknown")


def _telling_words(name: str) -> list[str]:
    """A name's words, without those that say nothing. A number or an operator counts as a word, but not PC1's 1."""
    numbers_and_operators = re.findall(r"(?<![\w.\[{(#])\d+|[√*/^×²]", name)
    words = _words(re.sub(r"[₀-₉]", "", name))
    return [*numbers_and_operators, *(word for word in words if not _SAYS_NOTHING.fullmatch(word))]


def says_nothing(name: str) -> bool:
    """Whether a name is empty, an index such as PC1, or a program's own, such as MATLAB's "ans"."""
    return not _telling_words(name)


def means_eigenvalues(name: str, *, of_matrix: bool) -> bool:
    """Whether the whole name is known to mean eigenvalues, or a covariance matrix. "Root of eigenvalue" is not."""
    known = _MEANS_MATRIX if of_matrix else _MEANS_EIGENVALUES
    words = _telling_words(name)
    is_harmless = all(known.fullmatch(word) or _MAY_ACCOMPANY.fullmatch(word) for word in words)
    return is_harmless and any(map(known.fullmatch, words))


def words_in(text: str) -> str:
    """The text without the punctuation that stands between numbers."""
    return " ".join(word for word in re.findall(r"[^\s,;|&:=()\[\]{}\"'`$\\~≈]+", text) if word not in ("and", "."))


def without_digits(name: str) -> str:
    """The name without its numbering, as in PC1, λ₂ or "3rd"."""
    return re.sub(r"[\d₀-₉]+(?:st|nd|rd|th)?", "", name).strip()


def are_alike(names: list[str]) -> bool:
    """Whether the names differ only in their digits, as PC1 and PC2 do."""
    return len(set(map(without_digits, set(names)))) == 1
