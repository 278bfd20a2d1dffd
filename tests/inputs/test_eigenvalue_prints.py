"""What consoles print. numpy's and pandas' prints are made here; the others are typed in their formats."""

import numpy as np
import pandas as pd
import pytest
import scipy.linalg

from levyviz.inputs.eigenvalues import examine, read_eigenvalues

VALUES = np.array([3, 1, 0.5])
MATRIX = np.array([[2, 1, 0], [1, 2, 0], [0, 0, 0.5]])
LONG = 1 / np.arange(1, 2001) ** 2
FRAME = pd.DataFrame({"variance ratio": VALUES / 4.5, "eigenvalue": VALUES}, index=["PC1", "PC2", "PC3"])


@pytest.mark.parametrize("show", [repr, str])
@pytest.mark.parametrize(
    "thing",
    [
        VALUES.astype("float32"),
        VALUES + 0j,
        VALUES[:, None],
        MATRIX,
        np.linalg.eigh(MATRIX),
        scipy.linalg.eig(MATRIX),
        pd.Series(VALUES),
        pd.Series(VALUES, index=[10, 20, 30], name="x"),
        pd.Series(VALUES).to_dict(),
        pd.DataFrame(VALUES),
        pd.DataFrame(MATRIX),
        pd.DataFrame(MATRIX, index=[*"xyz"], columns=[*"xyz"]),
        FRAME,
        FRAME.T,
        FRAME.rename_axis("pc"),
        FRAME.reset_index(),
    ],
)
def test_numpy_and_pandas(thing, show):
    assert read_eigenvalues(f">>> w\n{show(thing)}".encode()).eta == pytest.approx(VALUES)


def test_wrapped_prints():
    assert read_eigenvalues(f"Out[3]: {LONG[:40]!r}".encode()).eta == pytest.approx(LONG[:40], rel=1e-4)
    text = pd.DataFrame(np.eye(6) + 0.123456).to_string(line_width=40)
    assert "\\" in text and read_eigenvalues(text.encode()).eta == pytest.approx([1.740736] + 5 * [1])


@pytest.mark.parametrize(
    "text",
    [
        "[1] 3.0 1.0\n[3] 0.5",
        "## [1] 3.0 1.0 0.5",
        "Comp.1 Comp.2\n   3.0    1.0\nComp.3\n   0.5",
        "> eigen(C)\neigen() decomposition\n$values\n[1] 3.0 1.0 0.5\n\n$vectors\n     [,1] [,2]\n[1,]  0.7 -0.7",
        "     [,1] [,2]\n[1,]  2  1\n[2,]  1  2\n[3,]  0  0\n     [,3]\n[1,]  0.0\n[2,]  0.0\n[3,]  0.5",
        "ans =\n\n   1.0e+03 *\n\n  Columns 1 through 2\n\n    0.0030    0.0010\n\n  Column 3\n\n    0.0005",
        ">> [V,D] = eig(C)\nV =\n  0 1 0\n  1 0 0\n  0 0 1\nD =\nDiagonal Matrix\n  0.5 0 0\n  0 1 0\n  0 0 3",
        "ans =\n\n Columns 1 and 2:\n\n   3.0   1.0\n\n Column 3:\n\n   0.5",
        "C = [2 1 0; 1 2 0; 0 0 0.5];",
        "ans =\n   3.0000 + 0.0000i\n   1.0000 - 0.0000i\n   0.5000 + 0.0000i",
        "julia> eigvals(C)\n3-element Vector{Float64}:\n 0.5\n 1.0\n 3.0",
        "3×3 Diagonal{Float64, Vector{Float64}}:\n 3.0   ⋅    ⋅\n  ⋅   1.0   ⋅\n  ⋅    ⋅   0.5",
        "values:\n3-element Vector{Float32}:\n 0.5f0\n 1.0f0\n 3.0f0\nvectors:\n3×3 Matrix{Float32}:\n 1 0 0\n 0 1 0",
    ],
)
def test_r_matlab_and_julia(text):
    assert read_eigenvalues(text.encode()).eta == pytest.approx(VALUES)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (repr(LONG), 6),
        (str(pd.Series(LONG)), 10),
        (str(pd.DataFrame({"eta": LONG})), 10),
        ("100-element Vector{Float64}:\n 1.0\n 0.25\n ⋮\n 0.0001", 3),
        ("100-element Vector{Float64}:\n 1.0\n 0.25", 2),
        (" [1] 4 3\n[13] 2", 3),
        ('[1] 4 3\n [ reached getOption("max.print") -- omitted 500 entries ]', 2),
        ("[4, 3, 2", 3),
    ],
)
def test_a_print_that_skips_values_needs_consent(text, shown):
    (question,) = examine(text.encode(), {}).open_questions
    assert "Print them all" in question.text
    assert len(examine(text.encode(), {question.key: 0}).accept().eta) == shown


def test_part_of_a_matrix_is_refused():
    with pytest.raises(ValueError, match="skips part of the matrix"):
        read_eigenvalues(str(np.eye(40)).encode())
