"""The unaided reading of files, live prints and faulty texts. The texts that give values are in the table of cases."""

import io
import pickle
import re

import numpy as np
import pandas as pd
import pytest

from levyviz.inputs.eigenvalues import read_eigenvalues
from levyviz.inputs.eigenvalues.unaided import read_unaided

VALUES = np.array([3, 1, 0.5])
MATRIX = np.array([[2, 1, 0], [1, 2, 0], [0, 0, 0.5]])
WIDE = np.eye(12) + 0.125


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"])
def test_encodings(encoding):
    assert read_eigenvalues("Größe;Wert\r\n1;2\r\n2;0,5\r\n3;0,001\r\n".encode(encoding)).eta == (2, 0.5, 0.001)


@pytest.mark.parametrize("show", [repr, str, lambda array: pd.DataFrame(array).to_string(line_width=40)])
def test_wrapped_prints_of_the_installed_numpy_and_pandas(show):
    long = 1 / np.arange(1, 41) ** 2
    assert read_eigenvalues(show(long).encode()).eta == pytest.approx(long, abs=1e-6)
    assert read_eigenvalues(show(WIDE + 1e-7).encode()).eta == pytest.approx([2.5] + 11 * [1], abs=1e-5)


@pytest.mark.parametrize(
    "array", [VALUES, VALUES[None], VALUES[:, None], VALUES.astype(">f4"), VALUES + 0j, np.asfortranarray(MATRIX)]
)
def test_npy_files(array):
    assert read_eigenvalues(npy(array)).eta == (3, 1, 0.5)


def test_a_npy_file_keeps_every_digit():
    assert read_eigenvalues(npy([np.pi, 1e-20 / 3])).eta == (np.pi, 1e-20 / 3)


def test_a_npy_file_is_never_unpickled(monkeypatch):
    loaded = []
    monkeypatch.setattr(pickle, "load", lambda *arguments, **options: loaded.append(arguments))
    with pytest.raises(ValueError, match="Python objects"):
        read_eigenvalues(npy(np.array([3, 1, None])))
    assert not loaded


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (npy(VALUES)[:-4], "damaged"),
        (npy(VALUES)[:20], "damaged"),
        (npy(np.ones((2, 2, 2))), "not a vector or a matrix"),
        (npy(["3", "1"]), "not a vector or a matrix"),
        (npy([]), "not a vector or a matrix"),
        (npy(3.0), "at least two"),
    ],
    ids=range(6),
)
def test_faulty_npy_files(data, message):
    with pytest.raises(ValueError, match=message):
        read_eigenvalues(data)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,5\n2,25", "Line 1: “1,5” is ambiguous"),
        ("1,250\n2,500", "ambiguous"),
        ("Eigenwerte, sortiert\n3,5\n2,25\n1,125", "ambiguous"),
        ("1,0,5,0,25", "cut in two"),
        ("1 000 500", "cut in two"),
        ("0,5;0.25", "not separated alike"),
        ("3, , 1", "not separated alike"),
        ("0.9 0.8\n0.7 0.6", "ambiguous which"),
        ("1\n-0.5\n0.2", "Line 2: “-0.5” is negative"),
        ("—1\n0.5\n0.1", "negative"),
        ("1, nan, 2", "“nan” is not a finite number"),
        ("inf\n1\n2", "“inf” is not a finite number"),
        ("eta\nn/a\n0.5\n0.1", "Line 2: “n/a” is not a finite number"),
        ("1\n0.5\n#N/A\n0.1", "Line 3: “#N/A” is not a finite number"),
        ("1e999 1", "not a finite number"),
        ("1e60 1", "above the limit"),
        ("1+2j 1-2j", "“1+2j” is complex"),
        ("0.5*[1, 2, 3]", "Line 1"),
        ("[1, 2, 3] / 10", "Line 1"),
        ("h * [3, 2, 1]", "formulas are not evaluated"),
        ("-np.array([3, 2, 1])", "formulas are not evaluated"),
        ("np.exp([1,2,3])", "formulas are not evaluated"),
        ("linspace(1,0.1,10)", "formulas are not evaluated"),
        ("[3, 2, pi]", "formulas are not evaluated"),
        ("(a, 2, 1)", "formulas are not evaluated"),
        ("{3: 1, 1: 2}", "ambiguous which"),
        ("{1: 2, 2: 1, 3: 1}", "ambiguous which"),
        ("Precision matrix\n2 1\n1 2", "“Precision matrix”"),
        ("tensor([5., 2.], grad_fn=<LinalgSvdBackward0>)", "“Svd”"),
        ("mode, eigenvalue (dB)\n1, 20\n2, 10\n3, 3", "“dB”"),
        ("j, √λ\n1, 2\n2, 0.5\n3, 0.1", "“√”"),
        ("σ = 3, 2, 1", "“σ”"),
        ("[[1, 2], [3, 4]]", "ambiguous which"),
        ("PC1 3 ± 1\nPC2 2 ± 0.5", "ambiguous which"),
        ("wavelength,sdev\n400,3\n500,2", "ambiguous which"),
        ("[np.sqrt(4), np.sqrt(9)]", "sqrt"),
        ("> pca$sdev\n[1] 3 2", "“sdev”"),
        ("matrix(c(2, 1, 1, 2), nrow=2)", "Line 1"),
        ("[2, 1,\n 1, 2]", "a list or a matrix"),
        ("3\n2\n\n5\n4", "several lists"),
        ("[[1, 3], [3, 1]]", "This matrix's eigenvalue -2 is negative"),
        ("eta,multiplicity\n1,1.5\n0.5,2", "Line 2: “1.5” is no multiplicity"),
        ("eta,multiplicity\n1,900000000\n0.5,2", "add up to more than"),
        ("1,abc\n2,5\n3,4", "Line 2"),
        ("j,eta\n1,\n2,\n3,", "ambiguous which"),
        ("1\n0.25 --- note\n0.1", "ambiguous which"),
        ("1.O\n0.5\n0.1", "ambiguous which"),
        ("1;0.5\n2;\n3;0.1", "Line 2"),
        ("1\n=1+1\n0.5", "Line 2"),
        (str(np.eye(40)), "skips values"),
        ("j, eta\n1, 3 * h\n2, 2 * h", "formulas are not evaluated"),
        ("eta = [\n3, pi\n2, pi\n]", "formulas are not evaluated"),
        ("Nr;Eigenwert\n1;12.345\n2;4.120\n3;830", "Line 2: “12.345” is ambiguous: points can mark"),
        ("2023\n4.2\n0.24", "“2023” may be a heading"),
        ("1 0 0", "at least two positive"),
        ("", "no numbers"),
        ("just words", "no numbers"),
        ("PK\x03\x04...", "spreadsheet"),
        pytest.param("1\n" * 500_001, "the limit is 1 MB", id="too large"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        read_eigenvalues(text.encode())


def test_a_long_list_counts_towards_the_tail():
    values = 1 / np.arange(1, 5001) ** 2
    found = read_eigenvalues(" ".join(map(str, [0, *values[::-1]])).encode())
    assert found.eta == tuple(values[:100])
    assert found.tail == pytest.approx(values[100:].sum())
    assert all(word in found.report for word in ("5,000", "sorted", "as zero", "tail"))


def test_a_table_of_nearly_a_megabyte():
    text = "".join(f"{j},{j**-2.0:.6e}\n" for j in range(1, 52_000))
    assert read_eigenvalues(text.encode()).eta[:2] == (1, 0.25)


def test_any_text_is_read_or_doubted_in_our_own_words():
    rng, pieces = np.random.default_rng(0), [*'0123,.;\t\n "[]()=e-|#x^/', "1.5", "\n", "nan"]
    readings = [read_unaided("".join(rng.choice(pieces, rng.integers(1, 14)))) for _ in range(1500)]
    assert all(re.fullmatch(r"([A-Z“].*\.)?", reading.doubt) for reading in readings)
    assert all(reading.selection.values.any() != bool(reading.doubt) for reading in readings)
    assert sum(not reading.doubt for reading in readings) > 10
