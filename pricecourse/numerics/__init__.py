"""Function approximation, quadrature and the collocation solver. Knows no economics."""

from pricecourse.numerics._bases import ChebyshevBasis, TensorBasis
from pricecourse.numerics._quadrature import gauss_hermite

__all__ = ["ChebyshevBasis", "TensorBasis", "gauss_hermite"]
