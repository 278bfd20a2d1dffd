import re

import numpy as np
import pytest

from levyviz.inputs.eigenvalues import read_eigenvalues

VALUES = (2.0, 0.5, 0.001)


@pytest.mark.parametrize(
    "text",
    [
        "2 0.5 0.001",
        "2,0.5,1E-3",
        "2, .5, 1e-3,",
        "2\t0.5\t0.001",
        "2;0,5;0,001",
        "2 0,5 0,001",
        "2, 0,5, 0,001",
        "2\n0.5\n0.001\n",
        "2,\n0.5,\n0.001",
        "2\r\n\r\n0,5\r\n1,0E-3\r\n",
        "2\r0.5\r1D-3",
        "[2, 0.5, 0.001]",
        "[2.e+00 5.e-01\n 1.e-03]",
        "eta = np.array([2, 0.5,\n  0.001])",
        "[np.float64(2.0), np.float64(0.5), np.float64(0.001)]",
        "eta <- c(2, 0.5, 0.001)",
        "eta = [2; 0.5; 0.001];",
        '{"eta": [2, 0.5, 0.001]}',
        "My spectrum\n[\n 2,\n 0.5,\n 0.001\n]",
        "[[1, 2], [2, 0.5], [3, 0.001]]",
        "[(1, 2), (2, 0.5), (3, 0.001)]",
        "j,eta\n1,2\n2,0.5\n3,0.001",
        "eta,j\n2,1\n0.5,2\n0.001,3",
        "Spectrum of Q, 2024\n\nj;η\n1;2\n2;0,5\n3;0,001\n;\n",
        "2024 results\n2\n0.5\n0.001",
        "2024-05-01\n2\n0.5\n0.001",
        'sep=,\n"j","eta"\n"1","2"\n"2","0,5"\n"3","0,001"',
        ",0\n0,2.0\n1,0.5\n2,0.001",
        ",j,eta\n0,1,2.0\n1,2,0.5\n2,3,0.001",
        ";j;eta\n;1;2\n;2;0,5\n;3;0,001",
        "# from a script\n1.0e+00 2.0e+00\n2.0e+00 5.0e-01\n3.0e+00 1.0e-03 # last",
        "1 2 3\n2 0.5 0.001",
        "j,1,2,3\neta,2,0.5,0.001",
        "eta: 2, 0.5, 0.001",
        "eta 2 0.5 0.001",
        "```\nj,eta,note\n1,2,checked\n2,0.5\n3,0.001,small\n```",
        "mode 1, 2\nmode 2, 0.5\nmode 3, 0.001",
        "K = 3\n2\n0.5\n0.001",
        "eta1 = 2\neta2 = 0.5\neta3 = 0.001",
        "| j | eta |\n|---|---|\n| 1 | 2 |\n| 2 | 0.5 |\n| 3 | 0.001 |",
        "\xa02\xa0\n0.5\n1e−3",
        "eta = 2, 0.5,\n0.001",
        "2 0.5\n0.001",
        "~2\n½\n1/1000",
        "2^1, 5×10⁻¹, 1 x 10^-3",
        "2+0.j 0.5+0.j 0.001-1e-18j",
        "2 0.5 0.001 -1.7e-17",
        "λ₁ = 2, λ₂ = 0.5, λ₃ = 0.001",
        "1) 2\n2) 0.5\n3) 0.001",
        "[0] 2\n[1] 0.5\n[2] 0.001",
        "Eigenvalue #1: 2\nEigenvalue #2: 0.5\nEigenvalue #3: 0.001",
        "k=1, lambda=2\nk=2, lambda=0.5\nk=3, lambda=0.001",
        '{"j":1,"eta":2}\n{"j":2,"eta":0.5}\n{"j":3,"eta":0.001}',
        "- 2\n- 0.5\n- 0.001",
        "The eigenvalues are 2, 0.5 and 0.001.",
        "1 & 2 \\\\\n2 & 0.5 \\\\\n3 & 0.001",
        '[{"j": 1, "eta": 2}, {"j": 2, "eta": 0.5}, {"j": 3, "eta": 0.001}]',
        "h = 0.1\nK = 3\neta = [2, 0.5, 0.001]",
        "rho = 2, K = 10\n2 0.5 0.001",
        "K = 3\nlambda1 = 2\nlambda2 = 0.5\nlambda3 = 0.001",
        "component,eigenvalue\nPC1,2\nPC2,0.5\nPC3,0.001\nTotal,2.501",
        "1 2\n2 0.5\n3 0.001\nTotal 2.501",
        "My spectrum\n2 1\n0.5 2\n0.001 3",
        "Eigenvalues of the error covariance\n2\n0.5\n0.001\nSource: a simulation",
        "# percent eta\n80 2\n19.96 0.5\n0.04 0.001",
    ],
)
def test_layouts(text):
    assert read_eigenvalues(text.encode()).eta == VALUES


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"])
def test_encodings(encoding):
    assert read_eigenvalues("Größe;Wert\r\n1;2\r\n2;0,5\r\n3;0,001\r\n".encode(encoding)).eta == VALUES


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("4,2", (4, 2)),
        ("2,5, 1,25", (2.5, 1.25)),
        ("0,5\n0,25", (0.5, 0.25)),
        ("1,000\n0,250", (1, 0.25)),
        ("1.234,5;2,5", (1234.5, 2.5)),
        ('"1,234.5",2.5', (1234.5, 2.5)),
        ("1.234\n1.125", (1.234, 1.125)),
        ("j,eta\n1,5\n2,3", (5, 3)),
        ("1\n2\n3", (3, 2, 1)),
    ],
)
def test_commas_that_the_rest_of_the_text_explains(text, values):
    assert read_eigenvalues(text.encode()).eta == values


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("eigenvalue,percent\n3,50\n2,33.3\n1,16.7", (3, 2, 1)),
        ("eigenvalue,percent\n1,16.7\n2,33.3\n3,50", (3, 2, 1)),
        ("eigenvalue,multiplicity\n1.0,1\n0.25,2\n0.1,3", (1, 0.25, 0.25, 0.1, 0.1, 0.1)),
        ("[[2, 1], [1, 2]]", (3, 1)),
        ("[[4, 0], [0, 1]]", (4, 1)),
        ("1 2\n2 0.5", (2, 0.5)),
        ("2 1 3\n1 2 3\n3 3 6", (9, 1)),
        ("1\xa0234,5\n2\xa0345,5", (2345.5, 1234.5)),
    ],
)
def test_what_a_table_means(text, values):
    assert read_eigenvalues(text.encode()).eta == values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,5\n2,25", "Line 1: “1,5” is ambiguous"),
        ("1,000\n500", "“1,000” is ambiguous"),
        ("1,0,5,0,25", "ambiguous"),
        ("1 000 500", "“000” looks like the end of a number"),
        ("0,5;0.25", "decimal comma"),
        ("0.9 0.8\n0.7 0.6", "ambiguous which are the eigenvalues"),
        ("1\n-0.5\n0.2", "Line 2: “-0.5” is negative"),
        ("1, nan, 2", "“nan” is not a finite number"),
        ("inf\n1\n2", "“inf” is not a finite number"),
        ("1e999 1", "not a finite number"),
        ("1e60 1", "above the limit"),
        ("1,250\n2,500", "ambiguous"),
        ("0.5*[1, 2, 3]", "Line 1"),
        ("[1, 2, 3] / 10", "formulas are not evaluated"),
        ("matrix(c(2, 1, 1, 2), nrow=2)", "“nrow=2” is program text"),
        ("1+2j 1-2j", "“1+2j” is complex"),
        ("[[1, 3], [3, 1]]", "this matrix's eigenvalue -2 is negative"),
        ("eta,multiplicity\n1,1.5\n0.5,2", "Line 2: the multiplicity “1.5” is not a whole number"),
        ("eta,multiplicity\n1,900000000\n0.5,2", "add up to more than"),
        ("1,abc\n2,5\n3,4", "“abc” is not a number"),
        ("eta\nn/a\n0.5\n0.1", "Line 2: “n/a” is not a number"),
        ("j,eta\n1,\n2,\n3,", "an index 1, 2, 3"),
        ("Eigenwerte, sortiert\n3,5\n2,25\n1,125", "ambiguous"),
        ("1\n0.25 --- note\n0.1", "Line 2"),
        ("[np.sqrt(4), np.sqrt(9)]", "no numbers"),
        ("np.exp([1,2,3])", "Line 1"),
        ("linspace(1,0.1,10)", "Line 1"),
        ("—1\n0.5\n0.1", "negative"),
        ("3, , 1", "Line 1: a cell is empty"),
        ("> pca$sdev\n[1] 3 2", "holds the square roots"),
        ("1 0 0", "at least two positive"),
        ("", "no numbers"),
        ("just words", "no numbers"),
        ("1\n0.5\n#N/A\n0.1", "Line 3: “#N/A” is not a number"),
        ("1.O\n0.5\n0.1", "Line 1: “1.O” is not a number"),
        ("1;0.5\n2;\n3;0.1", "Line 2"),
        ("1\n=1+1\n0.5", "Line 2: “=1+1” is not a number"),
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


def test_any_text_is_read_or_refused_with_a_message():
    rng, pieces = np.random.default_rng(0), [*'0123,.;\t\n "[]()=e-|#x', "1.5", "\n", "nan"]
    read = 0
    for _ in range(3000):
        try:
            read += len(read_eigenvalues("".join(rng.choice(pieces, rng.integers(1, 14))).encode()).eta) >= 2
        except ValueError as error:
            assert str(error).startswith(("Line ", "An area needs"))
    assert read > 10
