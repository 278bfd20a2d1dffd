"""The mathematics, on numpy and scipy alone.

Notation, as in docs/mathematics.md:

eta     eigenvalues of Q, shape (K,)
V       the increment dW / sqrt(eta h), standard normal, shape (..., K)
U, Z    the bridge's standard normal Fourier coefficients, shape (..., K, terms)
psi, G  the tail's standard normal vector (..., K) and skew matrix (..., K, K)
v2      V_i² + V_j², for the pair of modes (i, j)
c_D     the sum of 1/r² over r > D
"""
