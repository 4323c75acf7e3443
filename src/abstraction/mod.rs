//! Read abstractions that make a program robust, and the asserts that they prove on TSO.
