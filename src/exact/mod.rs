//! The exact methods, each written once and generic in its coefficients.
