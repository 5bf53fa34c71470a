import numpy as np
from scipy import special

import panelroots as pr


def hansen_by_quadrature(t, rho2, trend):
    """E Phi((t - rho DF) / sqrt(1 - rho^2)), over the Dickey-Fuller limit law."""
    if rho2 == 1:
        return pr.distributions.adf_pvalue(t, trend)
    edges = np.linspace(-8, 6, 7001)
    mass = np.diff(pr.distributions.adf_pvalue(edges, trend))
    middles = (edges[1:] + edges[:-1]) / 2
    return special.ndtr((t[:, None] - np.sqrt(rho2) * middles) / np.sqrt(1 - rho2)) @ mass
