//! Reading and printing rings, matrices and answers.
