"""What the name of a column, a row or a variable says about its numbers."""

import re
from typing import Literal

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
RESCALING = re.compile(
    rf"(?i)(?<![^\W\d_])(?:{_TRANSFORMED}|chol\w*|multiplied|divided|scaled|times|units of|thousand|million|db)s?"
    r"(?![^\W\d_])|precision matrix|svd|√|10[\^⁻²³⁴⁵⁶]|[×x*] ?1(?:e|00)|\(1e|(?-i:σ)(?![²^])"
)
"""A sign, such as "sdev" or "log", that the numbers may not be the eigenvalues themselves."""


def role_of(name: str) -> Role:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100])  # As in explainedVariance.
    words = " ".join(re.findall(r"[^\W\d_]+|%", spaced.lower()))
    return next((role for role, pattern in _ROLES.items() if words and pattern.search(words)), "unknown")


def words_in(text: str) -> str:
    """The text without the punctuation that stands between numbers."""
    return " ".join(word for word in re.findall(r"[^\s,;|&:=()\[\]{}\"'`$\\~≈]+", text) if word not in ("and", "."))


def without_digits(name: str) -> str:
    return re.sub(r"[\d₀-₉]+(?:st|nd|rd|th)?", "", name).strip()


def are_alike(names: list[str]) -> bool:
    """Whether the names differ only in their digits, as PC1 and PC2 do."""
    return len(set(map(without_digits, set(names)))) == 1
