//! A slow, plain judge of robustness, and random programs to hold the analyses against it.
