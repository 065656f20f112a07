"""Writes fits.json: samples, and SciPy's maximum-likelihood fits to them. Run: python3 fits.py"""
import json

import numpy as np
import scipy
from scipy import optimize, stats

rng = np.random.default_rng(2024)
# An argument that is the least or the greatest value costs the test no degree of freedom.
EXTREMES = {"uniform": 2, "pareto": 1}


def polish(function, start, args=(), disp=0):
    return optimize.fmin(function, start, args, xtol=1e-11, ftol=1e-13, maxiter=9999, maxfun=9999, disp=False)


def triangular(x):
    """The likelihood peaks with the mode at an observation, so try them all."""
    def law(gaps, mode):
        low, high = x.min() - abs(gaps[0]), x.max() + abs(gaps[1])
        return [low, mode, high], stats.triang((mode - low) / (high - low), low, high - low)

    def loss(gaps, mode):
        low, high = x.min() - abs(gaps[0]), x.max() + abs(gaps[1])
        with np.errstate(all="ignore"):
            return -np.log(np.where(x == mode, 1, np.where(x < mode, (x - low) / (mode - low), (high - x) / (high - mode))) * 2 / (high - low)).sum()

    found = [(polish(loss, [x.std() / 9] * 2, (mode,)), mode) for mode in np.unique(x)]
    return law(*min(found, key=lambda pair: loss(*pair)))


def fitted(family, x, **fixed):
    args = family.fit(x, optimizer=polish, **fixed)
    return args, family(*args)


def continuous(x):
    laws = {"triangular": triangular(x)}
    for name, family, fixed, convert in [
        ("normal", stats.norm, {}, lambda m, s: [m, s]),
        ("logistic", stats.logistic, {}, lambda m, s: [m, s]),
        ("gumbel", stats.gumbel_r, {}, lambda m, s: [m, s]),
        ("uniform", stats.uniform, {}, lambda m, s: [m, m + s]),
        ("lognormal", stats.lognorm, {"floc": 0}, lambda k, _, s: [np.log(s), k]),
        ("exponential", stats.expon, {"floc": 0}, lambda _, s: [1 / s]),
        ("gamma", stats.gamma, {"floc": 0}, lambda k, _, s: [k, s]),
        ("weibull", stats.weibull_min, {"floc": 0}, lambda k, _, s: [k, s]),
        ("logLogistic", stats.fisk, {"floc": 0}, lambda k, _, s: [k, s]),
        ("pareto", stats.pareto, {"floc": 0}, lambda k, _, s: [k, s]),
        ("beta", stats.beta, {"floc": 0, "fscale": 1}, lambda a, b, *_: [a, b]),
    ]:
        if (fixed and x.min() <= 0) or (name == "beta" and x.max() >= 1):
            continue
        args, law = fitted(family, x, **fixed)
        laws[name] = convert(*args), law
    return {name: figures(args, law.logpdf(x).sum(), stats.kstest(x, law.cdf).statistic, x, law, EXTREMES.get(name, 0)) for name, (args, law) in laws.items()}


def discrete(x):
    mean = x.mean()
    laws = {
        "poisson": ([mean], stats.poisson(mean)),
        "geometric": ([1 / (1 + mean)], stats.nbinom(1, 1 / (1 + mean))),
        "integer": ([x.min(), x.max()], stats.randint(x.min(), x.max() + 1)),
    }
    if x.var() > mean:
        r, p = polish(lambda v: -stats.nbinom.logpmf(x, *v).sum(), [2, 0.3])
        laws["negativeBinomial"] = [r, p], stats.nbinom(r, p)
    else:
        n = max(range(x.max(), 500), key=lambda n: stats.binom.logpmf(x, n, mean / n).sum())
        laws["binomial"] = [n, mean / n], stats.binom(n, mean / n)
    k = np.arange(-1, x.max() + 1)
    seen = np.searchsorted(np.sort(x), k, "right") / len(x)
    return {name: figures(args, law.logpmf(x).sum(), abs(seen - law.cdf(k)).max()) for name, (args, law) in laws.items()}


def figures(args, log_likelihood, distance, x=None, law=None, extremes=0):
    row = [[float(f"{value:.12g}") for value in args], round(log_likelihood, 9), round(distance, 9)]
    if law is None:
        return row
    cells = min(int(np.ceil(2 * len(x) ** 0.4)), len(x) // 5)
    observed = np.histogram(law.cdf(x).clip(0, 1), np.linspace(0, 1, cells + 1))[0]
    return [*row, float(f"{stats.chisquare(observed, ddof=len(args) - extremes).pvalue:.9g}")]


samples = {
    "service times": rng.gamma(2.5, 4, 60).round(5),
    "shares": rng.beta(0.8, 3, 50).round(6),
    "errors": rng.logistic(-3, 2, 50).round(5),
    "orders": rng.negative_binomial(3, 0.25, 80),
    "defects": rng.binomial(12, 0.6, 80),
}
cases = [{"name": name, "values": x.tolist(), "fits": (discrete if x.dtype.kind == "i" else continuous)(x)} for name, x in samples.items()]


def recorded(values, options, name, law, start, step=0):
    """The fit of one family to values that are rounded to `step`, or cut short, or have zeros of their own."""
    x, cut = np.array(values), np.array(options.get("censored", [0] * len(values)), bool)
    counts = x.dtype.kind == "i"

    def loss(args):
        own, zeros = (law(*args[:-1]), args[-1]) if name.startswith("zero") else (law(*args), 0)
        with np.errstate(all="ignore"):
            chance = own.pmf(x) if counts else (own.cdf(x + step / 2) - own.cdf(x - step / 2)) / step if step else own.pdf(x)
            return -np.log(np.where(cut, own.sf(x - (1 if counts else step / 2)), (1 - zeros) * chance + zeros * (x == 0))).sum()

    args = polish(loss, start)
    return {"name": name, "values": x.tolist(), "options": options, "arguments": args.tolist(), "logLikelihood": -loss(args)}


waits, patience, demand = 8 * rng.weibull(1.5, 80), rng.exponential(15, 80), rng.poisson(9, 80)
special = [
    recorded(np.round(rng.gamma(1.3, 2, 80) * 2) / 2, {}, "gamma", lambda k, s: stats.gamma(k, 0, s), [1, 2], 0.5),
    recorded(np.minimum(waits, patience).round(6), {"censored": (patience < waits).tolist()}, "weibull", lambda k, s: stats.weibull_min(k, 0, s), [1, 8]),
    recorded(np.minimum(demand, 10), {"censored": (demand >= 10).tolist()}, "poisson", stats.poisson, [9]),
    recorded(rng.poisson(4, 80) * (rng.random(80) < 0.7), {}, "zeroInflatedPoisson", stats.poisson, [4, 0.3]),
    recorded(rng.standard_t(2, 80).round(6), {}, "studentT", stats.t, [2, 0, 1]),
    recorded((20 + rng.gamma(3, 2, 80)).round(6), {}, "shiftedGamma", lambda k, s, by: stats.gamma(k, by, s), [3, 2, 20]),
]
columns = ["arguments", "log-likelihood", "KS distance", "chi-square p-value"]
with open("fits.json", "w") as file:
    json.dump({"source": f"SciPy {scipy.__version__}", "columns": columns, "cases": cases, "special": special}, file)
