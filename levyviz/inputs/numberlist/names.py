"""What the name of a column, a variable or a line says about its numbers."""

import re
from enum import Enum, auto
from functools import lru_cache


class Kind(Enum):
    VECTORS = auto()
    MULTIPLICITY = auto()
    DERIVED = auto()
    """Made from the eigenvalues in a way that changes their ratios."""
    SHARE = auto()
    DEVIATION = auto()
    INDEX = auto()
    EIGENVALUES = auto()
    VALUES = auto()
    UNKNOWN = auto()


_INDEX_WORDS = (
    r"index|idx|id|no|nr|num|number|rank|mode|component|comp|pc|factor|dim|dimension|order|row|unnamed|[ijkn]"
)
_KINDS = {  # The first that fits.
    Kind.VECTORS: r"\w*ve[ck]\w*|rotation|loadings|^(?:v|u|vh|vt)$",
    Kind.MULTIPLICITY: r"multiplicit\w*|mult|degenerac\w*|vielfachheit|^(?:count|times|repeats?)$",
    Kind.DERIVED: r"[ck]um\w*|log|ln|diff|difference|gap|error|err|residual|imag\w*|inverse",
    Kind.SHARE: r"%|percent\w*|pct|perc|prop|proportion|ratio|share|fraction|prozent|anteil",
    Kind.DEVIATION: r"sd|sdev|std|stdev|stddev|deviations?|sqrt|singular",
    Kind.INDEX: rf"^(?:(?:eigenvalue )?(?:index|no|nr|number)|(?:(?:{_INDEX_WORDS}) ?)+)$",
    Kind.EIGENVALUES: r"eig\w*|evs?|evals?|etas?|lam|lambdas?|[ηλ]\w?|spectrum|latent|propres?|autovalor\w*",
    Kind.VALUES: r"values?|vals?|variances?|var|varianz|werte?|^[dws]$",
}
_PATTERNS = {kind: re.compile(rf"(?<!\w)(?:{words})(?!\w)") for kind, words in _KINDS.items()}
_TOTAL = re.compile(
    r"\b(?:(?:sub)?totals?|sum|summe|somme|suma|gesamt\w*|trace|tr|spur|σ|mean|average|avg|median|std|min|max|count"
    r"|all|rest|others?|remaining|residual|tail)\b|∑"
)
_SETTING = re.compile(
    r"[kndh]|rho|ρ|dt|seed|size|length|modes|samples|date|year|(?:number|no) of .*"
    r"|(?:.* )?(?:version|run|experiment|table|figure|case|test|trial|set|sheet|page|exercise|example)"
)


def words(name: str) -> str:
    """The words of `explainedVariance_ratio_1`, in lower case and between blanks."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100])
    return " ".join(re.findall(r"[^\W\d_]+|[%∑]", spaced.lower()))


@lru_cache(maxsize=256)
def _kind(text: str) -> Kind:
    subject = re.split(r" (?:of|for|from|in|with) ", text)[0]
    if _PATTERNS[Kind.EIGENVALUES].search(subject):  # As in "eigenvalues of the error covariance".
        text = subject
    return next((kind for kind, pattern in _PATTERNS.items() if pattern.search(text)), Kind.UNKNOWN)


def kind_of(name: str) -> Kind:
    return _kind(words(name))


def is_total(label: str) -> bool:
    """A sum, or another summary of the values."""
    return bool(_TOTAL.search(words(label)))


def is_setting(label: str) -> bool:
    """As in `K = 3`, but not `k1 = 3`."""
    return bool(_SETTING.fullmatch(label.strip("\"' ").lower()))


def family(label: str) -> str:
    """What PC1, PC2, … have in common."""
    return re.sub(r"\d+(?:st|nd|rd|th)?", "#", label.lower()) if label else ""
