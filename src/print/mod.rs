//! Writes a program back as text.
