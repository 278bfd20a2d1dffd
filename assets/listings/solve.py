rng = np.random.default_rng()
eta = np.ones(2)
h = 0.01
Bs = 0.8 * np.array([[[0, 1], [0, 0]], [[0, 0], [1, 0]]])
f, B, dB = lambda X: 0 * X, lambda X: Bs @ X, lambda X: Bs
X = np.ones(2)
for _ in range(100):
    dW = np.sqrt(eta * h) * rng.standard_normal(2)
    I = algorithm_2(dW, h, eta, 10, rng)  # D = 1 / sqrt(h)
    X = milstein_step(X, h, dW, I, f, B, dB)
print(X)
