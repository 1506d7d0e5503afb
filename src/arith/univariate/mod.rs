//! Polynomials in one distinguished variable: integer roots and dispersion.
