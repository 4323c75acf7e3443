//! Datalog at run time: a parser and a stratified, semi-naive evaluator for the syntax of `rules/`.
