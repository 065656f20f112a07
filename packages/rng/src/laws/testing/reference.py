"""Writes reference.json: quantiles, tails, densities and moments by mpmath, at 60 digits. Run: python3 reference.py"""
import json

import mpmath
from mpmath import exp, inf, log, mp, mpf, ncdf, npdf, pi, quad, sqrt

mp.dps = 60
UNIFORMS = [2.0**-53, 2.0**-33, 1e-6, 0.003, 0.2, 0.55, 0.9, 1 - 2.0**-20, 1 - 2.0**-33]


class Law:
    """Given by its distribution function. Any moment that has no formula here is integrated."""

    def __init__(self, cdf, low=-inf, high=inf, moments=None, points=()):
        self.cdf = lambda x: mpf(0) if x <= low else mpf(1) if x >= high else cdf(mpf(x))
        self.low, self.high, self.known, self.points = low, high, moments, list(points)

    def quantile(self, u):
        to_x = lambda t: mpmath.sinh(t) * mpf("1e-320")
        low, high = (mpmath.asinh(min(max(end, -mpf("1e320")), mpf("1e320")) * mpf("1e320")) for end in (self.low, self.high))
        for _ in range(75):
            middle = (low + high) / 2
            low, high = (middle, high) if self.cdf(to_x(middle)) < u else (low, middle)
        return to_x(high)

    def density(self, x):
        step = min([abs(mpf(x))] + [abs(x - end) for end in (self.low, self.high)]) * mpf("1e-20")
        return (self.cdf(x + step) - self.cdf(x - step)) / (2 * step) if step else mpmath.nan

    def moments(self):
        if self.known:
            return self.known
        with mp.workdps(25):
            centre = self.quantile(0.5)
            cuts = sorted({self.low, self.high, centre, self.quantile(1e-4), self.quantile(1 - 1e-4), *self.points})

            def side(order, a, b):
                tail = (lambda x: 1 - self.cdf(x)) if a >= centre else (lambda x: -self.cdf(x))
                return quad(lambda x: order * (x - centre) ** (order - 1) * precisely(tail, x), [a, b])

            first, second = (sum(side(order, a, b) for a, b in zip(cuts, cuts[1:])) for order in (1, 2))
            return centre + first, second - first**2

    def affine(self, offset, scale=1):
        moments = self.known and (offset + scale * self.known[0], scale**2 * self.known[1])
        return Law(lambda x: self.cdf((x - offset) / scale), offset + scale * self.low, offset + scale * self.high, moments)

    def truncate(self, low, high, moments=None):
        start, end = self.cdf(low), self.cdf(high)
        points = [x for x in self.points if low < x < high]
        return Law(lambda x: (self.cdf(x) - start) / (end - start), max(low, self.low), min(high, self.high), moments, points)


def precisely(function, x):
    with mp.workdps(60):
        return function(x)


def gamma(a):
    a = mpf(a)
    if a > 100:
        density = lambda x: exp((a - 1) * log(x) - x - mpmath.loggamma(a))
        return narrow(density, a, sqrt(a), (a, a))
    return Law(lambda x: mpf(1) if x > 5000 else mpmath.gammainc(a, 0, x, regularized=True), 0, inf, (a, a))


def narrow(density, centre, sd, moments):
    """For large shapes, where mpmath's series are too slow. Nothing lies 12 standard deviations out."""
    low, high = centre - 12 * sd, centre + 12 * sd
    law = Law(lambda x: quad(density, [low, x], method="gauss-legendre"), low, high, moments)
    law.quantile = lambda u: mpmath.findroot(lambda x: law.cdf(x) - u, centre + sd * sqrt(2) * mpmath.erfinv(2 * mpf(u) - 1), solver="newton", df=density, tol=1e-50)
    return law


def beta(a, b):
    a, b = mpf(a), mpf(b)
    moments = a / (a + b), a * b / ((a + b) ** 2 * (a + b + 1))
    if min(a, b) > 100:
        density = lambda x: exp((a - 1) * log(x) + (b - 1) * log(1 - x)) / mpmath.beta(a, b)
        return narrow(density, moments[0], sqrt(moments[1]), moments)
    return Law(lambda x: mpmath.betainc(a, b, 0, x, regularized=True), 0, 1, moments)


def student(df):
    df = mpf(df)
    tail = lambda x: mpmath.betainc(df / 2, 0.5, 0, df / (df + x * x), regularized=True) / 2
    return Law(lambda x: tail(x) if x < 0 else 1 - tail(x), moments=(0 if df > 1 else mpmath.nan, df / (df - 2) if df > 2 else inf))


def weibull(k):
    first, second = mpmath.gamma(1 + 1 / mpf(k)), mpmath.gamma(1 + 2 / mpf(k))
    return Law(lambda x: -mpmath.expm1(-min(x**k, 5000)), 0, inf, (first, second - first**2))


def pareto(a):
    a = mpf(a)
    return Law(lambda x: 1 - x**-a, 1, inf, (a / (a - 1) if a > 1 else inf, a / ((a - 1) ** 2 * (a - 2)) if a > 2 else inf))


def log_logistic(k):
    t = pi / k
    moments = t / mpmath.sin(t) if k > 1 else inf, 2 * t / mpmath.sin(2 * t) - (t / mpmath.sin(t)) ** 2 if k > 2 else inf
    return Law(lambda x: 1 / (1 + x**-k), 0, inf, moments)


def phi(z):
    return ncdf(min(max(z, -1e6), 1e6))


def lognormal(mu, s):
    s = mpf(s)
    return Law(lambda x: phi((log(x) - mu) / s), 0, inf, (exp(mu + s * s / 2), mpmath.expm1(s * s) * exp(2 * mu + s * s)))


def triangular(a, c, b):
    cdf = lambda x: (x - a) ** 2 / ((b - a) * (c - a)) if x < c else 1 - (b - x) ** 2 / ((b - a) * (b - c))
    return Law(cdf, a, b, points=[c])


def mixture(*parts):
    points = [end for _, law in parts for end in (law.low, law.high, law.quantile(1e-6), law.quantile(0.5), law.quantile(1 - 1e-6))]
    total = sum(mpf(weight) for weight, _ in parts)
    return Law(lambda x: sum(weight * law.cdf(x) for weight, law in parts) / total, min(points), max(points), points=points)


normal = Law(phi, moments=(0, 1))
CONTINUOUS = {
    "uniform(-2, 5)": Law(lambda x: (x + 2) / 7, -2, 5),
    "exponential(0.25)": weibull(1).affine(0, 4),
    "normal(0, 1)": normal,
    "normal(10000000, 0.5)": normal.affine(10000000, 0.5),
    "lognormal(1, 0.5)": lognormal(1, 0.5),
    "lognormal(-3, 8)": lognormal(-3, 8),
    "lognormal(0, 0.0001)": lognormal(0, 0.0001),
    "truncatedNormal(5, 2, 0, Infinity)": normal.affine(5, 2).truncate(0, inf),
    "truncatedNormal(0, 1, 0, 1e-9)": normal.truncate(0, 1e-9),
    "truncatedNormal(0, 1, -41, -40)": normal.truncate(-41, -40),
    "truncatedNormal(0, 1, -Infinity, -500)": normal.truncate(-inf, -500),
    "weibull(1.5, 3)": weibull(1.5).affine(0, 3),
    "weibull(0.05, 1)": weibull(0.05),
    "weibull(5000, 1)": weibull(5000),
    "pareto(2.5, 4)": pareto(2.5).affine(0, 4),
    "pareto(0.1, 1)": pareto(0.1),
    "logistic(3, 2)": Law(lambda x: 1 / (1 + exp(min((3 - x) / 2, 5000)))),
    "logLogistic(3, 2)": log_logistic(3).affine(0, 2),
    "logLogistic(0.5, 1)": log_logistic(0.5),
    "logLogistic(400, 1)": log_logistic(400),
    "gumbel(3, 2)": Law(lambda x: exp(-exp(min(max((3 - x) / 2, -5000), 9)))),
    "triangular(1, 2, 7)": triangular(1, 2, 7),
    "triangular(0, 0, 1)": triangular(0, 0, 1),
    "triangular(0, 1, 1)": triangular(0, 1, 1),
    "pert(2, 3, 10)": beta(1.5, 4.5).affine(2, 8),
    "gamma(2.5, 1.2)": gamma(2.5).affine(0, mpf(1.2)),
    "gamma(0.1, 1)": gamma(0.1),
    "gamma(0.000001, 1)": gamma(0.000001),
    "gamma(100000000, 1)": gamma(100000000),
    "erlang(3, 0.5)": gamma(3).affine(0, 2),
    "chiSquare(1)": gamma(0.5).affine(0, 2),
    "beta(2, 5)": beta(2, 5),
    "beta(0.5, 0.5)": beta(0.5, 0.5),
    "beta(0.01, 30)": beta(0.01, 30),
    "beta(20000, 500000)": beta(20000, 500000),
    "studentT(5)": student(5),
    "studentT(1)": student(1),
    "studentT(0.2)": student(0.2),
    "studentT(3, 10, 2)": student(3).affine(10, 2),
    "johnsonSU(-1, 1.5, 2, 3)": Law(lambda x: phi(-1 + 1.5 * mpmath.asinh((x - 2) / 3))),
    "johnsonSB(0.5, 0.8, 1, 4)": Law(lambda x: phi(0.5 + mpf(0.8) * log((x - 1) / (5 - x))), 1, 5),
    "johnsonSL(1, 2, 3, 4)": Law(lambda x: phi(1 + 2 * log((x - 3) / 4)), 3),
    "weibull(2, 3).shift(10)": weibull(2).affine(10, 3),
    "gamma(2, 3).truncate(1, 8)": gamma(2).affine(0, 3).truncate(1, 8),
    "gamma(0.3, 1).truncate(0, 2).shift(-1)": gamma(0.3).truncate(0, 2).affine(-1),
    "exponential(1).truncate(50, Infinity)": weibull(1).affine(50),
    "pareto(1.05, 1).truncate(7, Infinity)": pareto(1.05).affine(0, 7),
    "studentT(1).truncate(-100, 1000)": student(1).truncate(-100, 1000),
    "triangular(1, 2, 7).truncate(1.5, 4)": triangular(1, 2, 7).truncate(1.5, 4),
    "mixture([[0.3, normal(0, 1)], [0.7, gamma(9, 1)]])": mixture((0.3, normal), (0.7, gamma(9))),
    "mixture([[1, normal(0, 1)], [3, normal(100, 2)]])": mixture((1, normal), (3, normal.affine(100, 2))),
    "mixture([[1, uniform(0, 1)], [2, beta(0.5, 2).shift(3)]]).truncate(0.5, 3.5)": mixture((1, beta(1, 1)), (2, beta(0.5, 2).affine(3))).truncate(0.5, 3.5),
}


def poisson(m):
    return lambda k: exp(k * log(m) - m - mpmath.loggamma(k + 1))


def binomial(n, p):
    return lambda k: mpmath.binomial(n, k) * mpf(p) ** k * (1 - mpf(p)) ** (n - k)


def failures(r, p):
    return lambda k: mpmath.binomial(k + mpf(r) - 1, k) * mpf(p) ** r * (1 - mpf(p)) ** k


def masses(mass, first, last, by=0):
    return [(k + by, mpf(mass(k))) for k in range(first, last + 1)]


DISCRETE = {
    "bernoulli(0.3)": [(0, 1 - mpf(0.3)), (1, mpf(0.3))],
    "integer(-3, 3)": masses(lambda k: 1, -3, 3),
    "choice([5, 0, 3, 1])": [(0, mpf(5)), (2, mpf(3)), (3, mpf(1))],
    "empirical([4.5, 1, 4.5, -2, 9, 9, 9])": [(-2, mpf(1)), (1, mpf(1)), (4.5, mpf(2)), (9, mpf(3))],
    "poisson(3.5)": masses(poisson(mpf(3.5)), 0, 80),
    "poisson(100000)": masses(poisson(mpf(100000)), 95000, 105000),
    "binomial(40, 0.25)": masses(binomial(40, 0.25), 0, 40),
    "geometric(0.05)": masses(failures(1, 0.05), 0, 2000),
    "negativeBinomial(0.5, 0.1)": masses(failures(0.5, 0.1), 0, 1000),
    "zipf(1.1, 5000)": masses(lambda k: mpf(k) ** -mpf(1.1), 1, 5000),
    "poisson(2).truncate(1, Infinity)": masses(poisson(mpf(2)), 1, 80),
    "poisson(2).truncate(60, Infinity)": masses(poisson(mpf(2)), 60, 120),
    "binomial(40, 0.25).shift(0.1).truncate(5.1, 12.1)": masses(binomial(40, 0.25), 5, 12, 0.1),
    "mixture([[1, constant(0)], [3, poisson(4)]])": masses(lambda k: (k == 0) + 3 * poisson(mpf(4))(k), 0, 80),
}


def figure(value):
    return float(value) if mpmath.isfinite(float(value)) else {"inf": "Infinity", "-inf": "-Infinity", "nan": "NaN"}[str(float(value))]


def continuous(law):
    rows = []
    for u in UNIFORMS:
        x = float(law.quantile(u))
        usable = 1e-290 < abs(x) < 1e290
        rows.append([u, x, law.cdf(x), 1 - law.cdf(x), law.density(mpf(x))] if usable else [u, x])
    return law.moments(), rows


def discrete(pairs):
    total = sum(mass for _, mass in pairs)
    mean = sum(x * mass for x, mass in pairs) / total
    rows, below, wanted = [], 0, list(UNIFORMS)
    for x, mass in pairs:
        below += mass / total
        while wanted and below >= wanted[0]:
            rows.append([wanted.pop(0), x, below, mpmath.chop(1 - below, 1e-50), mass / total])
    return (mean, sum((x - mean) ** 2 * mass for x, mass in pairs) / total), rows


cases = []
for kind, laws in [(continuous, CONTINUOUS), (discrete, DISCRETE)]:
    for text, law in laws.items():
        moments, rows = kind(law)
        cases.append({"text": text, "kind": kind.__name__, "moments": [figure(m) for m in moments], "rows": [[figure(v) for v in row] for row in rows]})
with open("reference.json", "w") as file:
    head = {"source": f"mpmath {mpmath.__version__}", "columns": ["u", "quantile", "cdf", "survival", "density"]}
    file.write(json.dumps(head)[:-1] + ', "cases": [\n' + ",\n".join(map(json.dumps, cases)) + "\n]}\n")
