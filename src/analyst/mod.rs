//! Analysts' own rules, run over a program's relations.
