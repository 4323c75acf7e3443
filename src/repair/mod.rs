//! The fewest fences that make a program robust, and the fences that it does not need.
