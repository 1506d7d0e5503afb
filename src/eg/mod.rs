//! EG-eliminations over skew Laurent polynomials (Abramov and Bronstein 2002, section 2).
